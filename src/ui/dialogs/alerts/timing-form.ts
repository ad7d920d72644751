import {
    loadAlertChoices,
    saveAlertChoices,
    type AlertChoices,
} from "../../../settings/stored/alert-choices";
import { find, setText } from "../../dom";
import { report } from "../dialog";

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

/** Each change is saved at once. */
export function timingForm(root: HTMLElement): void {
    const field = (name: string): HTMLInputElement =>
        find(`[name=${name}]`, root);
    const summarise = (): void => {
        const { quietHours, digest } = loadAlertChoices();
        setText(
            find("summary small", root),
            [
                quietHours && `${field("from").value} to ${field("to").value}`,
                digest !== "off" && digest,
            ]
                .filter(Boolean)
                .join(", ") || "off",
        );
    };
    const { quietHours, digest } = loadAlertChoices();
    field("quiet").checked = !!quietHours;
    field("digest").value = digest;
    if (quietHours)
        for (const end of ["from", "to"] as const)
            field(end).valueAsNumber = quietHours[end] * MINUTE_MS;
    summarise();

    root.onchange = (): void => {
        const [from = NaN, to = NaN] = ["from", "to"].map(
            (end) => field(end).valueAsNumber / MINUTE_MS,
        );
        const quiet = field("quiet").checked;
        const fault =
            quiet && (from === to || Number.isNaN(from + to))
                ? "Quiet hours need two different times, so the change was not saved."
                : saveAlertChoices({
                      quietHours: quiet ? { from, to } : null,
                      digest: field("digest").value as AlertChoices["digest"],
                  });
        report(find(".outcome", root), !fault, fault ?? "");
        summarise();
    };
}
