import type { Alarm } from "../core/incidents/alarm";
import { formatDuration } from "../core/format";
import { sentenceOf } from "../core/verdict/verdict-text";
import type { SettingsStore } from "../settings/settings-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { unlockChime } from "./chime";
import { notify } from "./notification";
import { shareChime } from "./shared-chime";

/** Only the leading tab alerts, so there is one alert however many tabs are open. */
export function raiseAlerts(
    monitor: SharedMonitor,
    settings: SettingsStore,
): void {
    const { state, tabId } = monitor;
    let wasRaised = false;
    const chime = shareChime(tabId);

    const unlock = (): void =>
        void (settings.choices.switches.sound && unlockChime());
    for (const type of ["click", "keydown"])
        addEventListener(type, unlock, { capture: true });
    monitor.listen((event) => {
        // Sound may have been turned on in another tab, after this one was clicked.
        if (
            event.type === "settings" &&
            navigator.userActivation?.hasBeenActive
        )
            unlock();
        const { alarm } = state;
        const changed = !!alarm && alarm.raised !== wasRaised;
        wasRaised = alarm?.raised ?? false;
        if (!changed || event.type === "snapshot" || !monitor.leading) return;

        const { switches } = settings.choices;
        const verdict = state.diagnosis?.verdict;
        if (switches.notify && alarm.raised) {
            notify(
                "NetWatch: DEGRADED",
                verdict
                    ? sentenceOf(verdict)
                    : "More than 10% of the internet hosts are failing.",
            );
        } else if (switches.notify) {
            notify("NetWatch: recovered", recoveryText(alarm));
        }
        if (switches.sound) chime(alarm.raised ? "down" : "up");
    });
}

function recoveryText({ startMs, endMs, unmeasuredMs }: Alarm): string {
    const duration = formatDuration(endMs - startMs - unmeasuredMs);
    return `The trouble lasted ${unmeasuredMs > 0 ? "at least " : ""}${duration}.`;
}
