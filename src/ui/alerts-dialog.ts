import { chime, unlockChime } from "../alerts/chime";
import {
    askForNotifications,
    notificationObstacle,
    notify,
} from "../alerts/notification";
import type { SettingsStore } from "../settings/settings-store";
import { onAction, openDialog, report } from "./dialog";
import { find } from "./dom";

const MARKUP = `
<p>One alert when health turns DEGRADED, and one with the duration once it has been well for 30 s. The tab's title and icon always show the state.</p>
<div class="stack">
    <label class="check"><input type="checkbox" name="notify" /> Desktop notification</label>
    <label class="check"><input type="checkbox" name="sound" /> Sound</label>
</div>
<div class="outcome" role="status"></div>
<div class="line foot"><button class="button" data-action="test">Send a test alert</button></div>`;

export function openAlerts(settings: SettingsStore): void {
    const dialog = openDialog("Alerts", MARKUP);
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
