import { countOf } from "../../../wording/format";
import { Sender, isSettled } from "../../../outputs/sender";
import type { OutputRequest } from "../../../outputs/endpoint";
import { metricsRequest } from "../../../outputs/metrics-feed";
import { Outbox } from "../../../outputs/outbox";
import { testRequest } from "../../../outputs/webhook";
import {
    loadAlertChoices,
    outputsOf,
    saveAlertChoices,
} from "../../../settings/stored/alert-choices";
import {
    OUTPUT_KEYS,
    OUTPUT_NAMES,
    outputFault,
    type OutputKey,
    type OutputName,
    type OutputSettings,
} from "../../../settings/config/outputs";
import type { SettingsStore } from "../../../settings/settings-store";
import { onAction, report } from "../dialog";
import { find, setText } from "../../dom";
import { timeText } from "../../time-text";

const output = (
    name: OutputName,
    label: string,
    hint: string,
    example: string,
    extra = "",
): string => `
<div class="output" data-output="${name}">
    <p><label for="${name}-url">${label}</label> <span class="hint">${hint}</span></p>
    <div class="line">
        <input id="${name}-url" name="${name}Url" class="field" placeholder="${example}" spellcheck="false" autocomplete="off" autocapitalize="off" />
        ${extra}<button class="button" data-action="try" aria-label="Test the ${name}">Test</button>
    </div>
    <p class="outcome" role="status"></p>
    <p class="hint last"></p>
</div>`;

const FORMATS = `<select name="webhookFormat" class="field" aria-label="Format of the messages">
    <option value="">Automatic</option><option value="json">JSON</option><option value="text">Plain text</option>
</select>`;

export const OUTPUTS_MARKUP = `
<details class="outputs">
    <summary>Send it elsewhere <small></small></summary>
    <div>
        <label>This site's name <input name="site" class="field" maxlength="200" placeholder="Head office" /></label>
        <p class="outcome" role="status"></p>
    </div>
    ${output("webhook", "Webhook", "Each alert and recovery.", "https://ntfy.example/my-topic", FORMATS)}
    ${output("heartbeat", "Heartbeat", "One request a minute, so that an outage is noticed while it lasts.", "https://kuma.example/api/push/…")}
    ${output("metrics", "Metrics", "InfluxDB line protocol, every 30 s.", "http://metrics.example:8428/write?db=netwatch")}
    <p class="hint">These addresses stay in this browser, and out of links, exports and reports.</p>
</details>`;

const TESTS: Record<OutputName, (settings: OutputSettings) => OutputRequest> = {
    webhook: (settings) => testRequest(settings, Date.now()),
    heartbeat: () => ({}),
    metrics: () => metricsRequest(),
};

/** A field is saved when it is left. */
export function outputsForm(
    dialog: HTMLDialogElement,
    store: SettingsStore,
): void {
    const root = find(".outputs", dialog);
    const field = (key: OutputKey): HTMLInputElement =>
        find(`[name=${key}]`, root);
    const current = (): OutputSettings =>
        outputsOf(store.deployed, loadAlertChoices());
    const outcomeOf = (key: OutputKey): HTMLElement =>
        find(".outcome", field(key).closest("details > div") ?? root);
    const outbox = new Outbox();
    const senders = OUTPUT_NAMES.map(
        (name) => [name, new Sender(name)] as const,
    );

    const save = (key: OutputKey): boolean => {
        const value = field(key).value.trim();
        const { outputs } = loadAlertChoices();
        const refusal = outputFault(key, value)?.replace("false or ", "");
        const own = {
            ...outputs,
            [key]:
                value === (store.deployed.outputs?.[key] ?? "")
                    ? undefined
                    : value,
        };
        const fault = refusal
            ? `Not saved: this ${refusal}.`
            : saveAlertChoices({ outputs: own });
        field(key).ariaInvalid = String(!!fault);
        report(outcomeOf(key), !fault, fault ?? "");
        void showResults();
        return !fault;
    };

    async function showResults(): Promise<void> {
        const settings = current();
        const on = OUTPUT_NAMES.filter((name) => settings[`${name}Url`]);
        setText(find("summary small", root), on.join(", ") || "off");
        for (const [name, sender] of senders) {
            const address = settings[`${name}Url`];
            const { last, dropped } = sender.results.read(address ?? "");
            const waiting =
                address && name !== "heartbeat" ? await outbox.count(name) : 0;
            const parts = [
                last
                    ? `Last, at ${timeText(last.timeMs, { date: true })}: ${last.text}`
                    : "Tests aside, nothing has been sent yet.",
                waiting > 0 && `${countOf(waiting, "message")} waiting.`,
                dropped > 0 && `${countOf(dropped, "message")} dropped.`,
            ];
            setText(
                find(`[data-output=${name}] .last`, root),
                address ? parts.filter(Boolean).join(" ") : "",
            );
        }
    }

    const shown = current();
    for (const key of OUTPUT_KEYS) {
        field(key).value = shown[key] ?? "";
        field(key).onchange = (): void => void save(key);
    }
    for (const [name, sender] of senders) {
        const key = `${name}Url` as const;
        onAction(find(`[data-output=${name}]`, root), "try", async () => {
            if (!save(key)) return;
            const settings = current();
            const address = settings[key];
            if (!address)
                return report(outcomeOf(key), false, "Enter an address first.");
            report(outcomeOf(key), true, "Testing…");
            const { outcome, text } = await sender.test(
                address,
                TESTS[name](settings),
            );
            report(
                outcomeOf(key),
                isSettled(outcome) && outcome !== "refused",
                text,
            );
        });
    }
    void showResults();
    const timer = setInterval(() => void showResults(), 1000);

    dialog.addEventListener("close", () => {
        clearInterval(timer);
        outbox.close();
    });
}
