import type { Plan } from "../../../model/plan";
import { isInternet } from "../../../model/target";
import { dailyMegabytes } from "../../../settings/data-use";
import { LOW_DATA } from "../../../settings/low-data";
import type { SettingsStore } from "../../../settings/settings-store";
import { listNames } from "../../../wording/format";
import { find } from "../../dom";
import { onAction } from "../dialog";

export const DATA_MARKUP = `
<div class="line data">
    <button class="button" data-action="low-data">Low data</button>
    <p><strong class="estimate"></strong> <span class="hint"></span></p>
</div>`;

const GIVES_UP =
    `every ${LOW_DATA.intervalMs / 1000} s, and DNS every ${LOW_DATA.nameCheckMs / 60_000} minutes. Outages are named within 30 s. ` +
    "It gives up drops of under 20 s, unsteadiness and the loss estimate. Pin hosts to choose them.";

/** The daily data use, and the preset that cuts it. `planned` gives what the dialog would save. */
export function showDataUse(
    dialog: HTMLElement,
    store: SettingsStore,
    planned: () => Plan,
): void {
    const show = (): void => {
        const plan = planned();
        const { lowData } = store.choices.switches;
        const megabytes = Number(dailyMegabytes(plan).toPrecision(2));
        const names = listNames(
            plan.targets.filter(isInternet).map(({ name }) => name),
        );
        find("[data-action=low-data]", dialog).ariaPressed = String(lowData);
        find(".estimate", dialog).textContent = `About ${megabytes} MB a day.`;
        find(".data .hint", dialog).textContent = lowData
            ? `Low data is on: it probes only ${names}, ${GIVES_UP}`
            : "On a metered line, Low data keeps this under 50 MB.";
    };
    onAction(dialog, "low-data", () =>
        store.flip({ lowData: !store.choices.switches.lowData }),
    );
    // After the handlers that change the list.
    for (const type of ["click", "change"])
        dialog.addEventListener(type, () => setTimeout(show));
    show();
}
