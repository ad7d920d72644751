import "../../styles/alerts.css";
import { chime, unlockChime } from "../../../alerts/chime";
import {
    askForNotifications,
    notificationObstacle,
    notify,
} from "../../../alerts/notification";
import { find } from "../../dom";
import type { Page } from "../../page";
import { onAction, openDialog, report } from "../dialog";
import { OUTPUTS_MARKUP, outputsForm } from "./outputs-form";
import { RULES_MARKUP, rulesForm } from "./rules-form";
import { steadyClicks } from "./steady-clicks";
import { TIMING_MARKUP, timingForm } from "./timing-form";

const MARKUP = `
<p>One alert when there is trouble, and one with its duration once all has been well for 30 s. The tab's title and icon always show the state.</p>
<div class="line">
    <label class="check"><input type="checkbox" name="notify" /> Desktop notification</label>
    <label class="check"><input type="checkbox" name="sound" /> Sound</label>
    <button class="button push" data-action="test">Send a test alert</button>
</div>
<div class="outcome" role="status"></div>
${RULES_MARKUP}
${TIMING_MARKUP}
${OUTPUTS_MARKUP}`;

export function openAlerts({
    settings,
    monitor,
    clock,
}: Pick<Page, "settings" | "monitor" | "clock">): void {
    const dialog = openDialog("Alerts", MARKUP, "alerts");
    rulesForm(
        find(".rules", dialog),
        settings,
        monitor.status.hosts.map(({ target }) => target),
    );
    timingForm(find(".timing", dialog), settings);
    outputsForm(dialog, settings, clock);
    steadyClicks(dialog);
    // Escape closes the dialog without leaving the field, which is what saves it.
    dialog.oncancel = (): void =>
        dialog.querySelector<HTMLElement>(":focus")?.blur();
    const outcome = find(".outcome", dialog);
    const notifyBox = find<HTMLInputElement>("[name=notify]", dialog);
    const soundBox = find<HTMLInputElement>("[name=sound]", dialog);
    const obstacle = notificationObstacle();
    notifyBox.checked = settings.choices.switches.notify && !obstacle;
    soundBox.checked = settings.choices.switches.sound;
    const notYetAsked =
        isSecureContext &&
        "Notification" in window &&
        Notification.permission === "default";
    if (obstacle && !notYetAsked) report(outcome, false, obstacle);

    notifyBox.onchange = async (): Promise<void> => {
        if (notifyBox.checked) await askForNotifications();
        const refusal = notifyBox.checked ? notificationObstacle() : null;
        if (refusal) notifyBox.checked = false;
        report(outcome, !refusal, refusal ?? "");
        settings.flip({ notify: notifyBox.checked });
    };
    soundBox.onchange = (): void => {
        if (soundBox.checked) unlockChime();
        settings.flip({ sound: soundBox.checked });
    };
    onAction(dialog, "test", () => {
        if (notifyBox.checked)
            notify("NetWatch: test alert", "Alerts will look like this.");
        if (soundBox.checked) chime("down");
        const any = notifyBox.checked || soundBox.checked;
        report(
            outcome,
            any,
            any
                ? "Sent. If nothing came, check the system's volume and do-not-disturb settings."
                : "Turn an alert on first.",
        );
    });
}
