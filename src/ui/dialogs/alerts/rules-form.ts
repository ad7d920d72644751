import { CAUSES, SYMPTOMS, type Cause } from "../../../model/fault";
import type { Target } from "../../../model/target";
import type { SettingsStore } from "../../../settings/settings-store";
import {
    DEFAULT_CAUSES,
    RANGES,
    type Limit,
} from "../../../settings/stored/alert-choices";
import { LINE_STATES } from "../../../wording/faults";
import { capitalised } from "../../../wording/format";
import { CAUSE_NAMES } from "../../../wording/places";
import { create, find } from "../../dom";
import { onAction, report } from "../dialog";
import { alertSaver } from "./alert-saver";

const CAUSE_LABELS: Record<Cause, string> = {
    ...CAUSE_NAMES,
    connection: "Not placed",
    service: "A single service",
};
const SYMPTOM_LABELS = Object.fromEntries(
    SYMPTOMS.map((symptom) => [symptom, capitalised(LINE_STATES[symptom])]),
);

const boxes = (name: string, labels: Record<string, string>): string =>
    Object.entries(labels)
        .map(
            ([value, label]) =>
                `<label class="check"><input type="checkbox" name="${name}" value="${value}" /> ${label}</label>`,
        )
        .join("");
const number = (name: keyof typeof RANGES): string =>
    `<input class="field" type="number" name="${name}" min="${RANGES[name][0]}" max="${RANGES[name][1]}" required />`;

export const RULES_MARKUP = `
<details class="rules">
    <summary>Rules <small></small></summary>
    <fieldset><legend>Causes</legend>${boxes("causes", CAUSE_LABELS)}</fieldset>
    <fieldset><legend>Symptoms</legend>${boxes("symptoms", SYMPTOM_LABELS)}</fieldset>
    <label>Alert once it has lasted ${number("afterS")} s</label>
    <div class="line"><label>Alert after ${number("speedTests")} load tests in a row</label><label>under ${number("speedPercent")} % of the plan</label><span class="hint">0 is off.</span></div>
<div class="limits"></div>
    <button class="button" data-action="add-limit">Add a limit for a target</button>
    <div class="outcome" role="status"></div>
</details>`;

const LIMIT_MARKUP = `
<select class="field" aria-label="Target"></select>
<label>over ${number("overMs")} ms</label>
<label>for ${number("forS")} s</label>
<button class="quiet" data-action="remove">Remove</button>`;

/** Each change is saved at once. */
export function rulesForm(
    root: HTMLElement,
    store: SettingsStore,
    targets: readonly Target[],
): void {
    const all = <T extends Element = HTMLInputElement>(
        selector: string,
    ): T[] => [...root.querySelectorAll<T>(selector)];
    const field = (name: string, within: ParentNode = root): HTMLInputElement =>
        find(`[name=${name}]`, within);
    const ticked = <T extends string>(
        name: string,
        values: readonly T[],
    ): T[] =>
        values.filter((value) =>
            all(`[name=${name}]:checked`).some((box) => box.value === value),
        );

    const summarise = (): void => {
        const { causes, symptoms, afterS, limits } = store.alerts;
        const usual =
            causes.toSorted().join() === DEFAULT_CAUSES.toSorted().join() &&
            symptoms.length === SYMPTOMS.length &&
            afterS + limits.length === 0;
        find("summary small", root).textContent = usual
            ? "any fault of the connection"
            : "your own";
    };
    const save = (): void => {
        const [faulty] = all("input:invalid");
        const fault = faulty
            ? `That must be a whole number from ${faulty.min} to ${faulty.max}, so the change was not saved.`
            : saveEntered();
        for (const input of all("[type=number]"))
            input.ariaInvalid = String(!input.validity.valid);
        report(find(".outcome", root), !fault, fault ?? "");
        summarise();
    };
    const addLimit = ({ targetId, overMs, forS }: Limit): HTMLElement => {
        const row = create("div", {
            className: "limit line",
            innerHTML: LIMIT_MARKUP,
        });
        const select = find<HTMLSelectElement>("select", row);
        select.append(...targets.map(({ id, name }) => new Option(name, id)));
        if (!targets.some(({ id }) => id === targetId))
            select.append(new Option(`${targetId} (not watched)`, targetId));
        select.value = targetId;
        field("overMs", row).valueAsNumber = overMs;
        field("forS", row).valueAsNumber = forS;
        onAction(row, "remove", () => {
            row.remove();
            find("[data-action=add-limit]", root).focus();
            save();
        });
        find(".limits", root).append(row);
        return select;
    };

    const choices = store.alerts;
    const chosen: string[] = [...choices.causes, ...choices.symptoms];
    for (const box of all("[type=checkbox]"))
        box.checked = chosen.includes(box.value);
    for (const key of ["afterS", "speedTests", "speedPercent"] as const)
        field(key).valueAsNumber = choices[key];
    choices.limits.forEach(addLimit);
    const saveEntered = alertSaver(store, () => ({
        causes: ticked("causes", CAUSES),
        symptoms: ticked("symptoms", SYMPTOMS),
        afterS: field("afterS").valueAsNumber,
        speedTests: field("speedTests").valueAsNumber,
        speedPercent: field("speedPercent").valueAsNumber,
        limits: all(".limit").map((row) => ({
            targetId: find<HTMLSelectElement>("select", row).value,
            overMs: field("overMs", row).valueAsNumber,
            forS: field("forS", row).valueAsNumber,
        })),
    }));
    summarise();
    root.onchange = save;
    const [first] = targets;
    find<HTMLButtonElement>("[data-action=add-limit]", root).disabled = !first;
    onAction(root, "add-limit", () => {
        if (first)
            addLimit({ targetId: first.id, overMs: 150, forS: 120 }).focus();
        save();
    });
}
