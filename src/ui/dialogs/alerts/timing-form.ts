import type { SettingsStore } from "../../../settings/settings-store";
import type { AlertChoices } from "../../../settings/stored/alert-choices";
import { find, setText } from "../../dom";
import { report } from "../dialog";
import { alertSaver } from "./alert-saver";

export const TIMING_MARKUP = `
<details class="timing">
<summary>Quiet hours and digest <small></small></summary>
<div class="line">
<label class="check"><input type="checkbox" name="quiet" /> Quiet hours</label>
<label>from <input class="field" type="time" name="from" value="22:00" required /></label>
<label>to <input class="field" type="time" name="to" value="07:00" required /></label>
</div>
<p class="hint">Nothing sounds or is sent then. What was held comes afterwards, as one summary.</p>
<label>Digest <select class="field" name="digest"><option value="off">Off</option><option value="daily">Daily</option><option value="weekly">Weekly, on Monday</option></select></label>
<p class="hint">Downtime, the worst incident, loss and speed. It goes to the webhooks from 08:00.</p>
<div class="outcome" role="status"></div>
</details>`;

const MINUTE_MS = 60_000;
const clockOf = (minute: number): string =>
    new Date(minute * MINUTE_MS).toISOString().slice(11, 16);

/** Each change is saved at once. */
export function timingForm(root: HTMLElement, store: SettingsStore): void {
    const field = (name: string): HTMLInputElement =>
        find(`[name=${name}]`, root);
    const summarise = (): void => {
        const { quietHours, digest } = store.alerts;
        setText(
            find("summary small", root),
            [
                quietHours &&
                    `${clockOf(quietHours.from)} to ${clockOf(quietHours.to)}`,
                digest !== "off" && digest,
            ]
                .filter(Boolean)
                .join(", ") || "off",
        );
    };
    const { quietHours, digest } = store.alerts;
    field("quiet").checked = !!quietHours;
    field("digest").value = digest;
    if (quietHours)
        for (const end of ["from", "to"] as const)
            field(end).valueAsNumber = quietHours[end] * MINUTE_MS;
    summarise();

    const hours = (): AlertChoices["quietHours"] =>
        field("quiet").checked
            ? {
                  from: field("from").valueAsNumber / MINUTE_MS,
                  to: field("to").valueAsNumber / MINUTE_MS,
              }
            : null;
    const save = alertSaver(store, () => ({
        quietHours: hours(),
        digest: field("digest").value as AlertChoices["digest"],
    }));
    root.onchange = (): void => {
        const quiet = hours();
        const fault =
            quiet &&
            (quiet.from === quiet.to || Number.isNaN(quiet.from + quiet.to))
                ? "Quiet hours need two different times, so the change was not saved."
                : save();
        report(find(".outcome", root), !fault, fault ?? "");
        summarise();
    };
}
