import type { Alarm } from "../core/incidents/alarm";
import { formatDuration } from "../core/format";
import { sentenceOf } from "../core/verdict/verdict-text";
import type { SettingsStore } from "../settings/settings-store";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { canChime, chime } from "./chime";
import { notify } from "./notification";

/** Only the leading tab alerts, so there is one alert however many tabs are open. */
export function raiseAlerts(
    monitor: SharedMonitor,
    settings: SettingsStore,
): void {
    const { state, tabId } = monitor;
    let wasRaised = false;
    let asked = false;

    monitor.listen((event) => {
        // The leader may never have been clicked. It then picks the first tab that has.
        if (event.type === "who-can-chime" && canChime())
            monitor.share({ type: "can-chime", tabId, tune: event.tune });
        if (event.type === "can-chime" && asked) {
            asked = false;
            monitor.share({ ...event, type: "chime" });
        }
        if (event.type === "chime" && event.tabId === tabId) chime(event.tune);

        const { alarm } = state;
        const changed = !!alarm && alarm.raised !== wasRaised;
        wasRaised = alarm?.raised ?? false;
        if (!changed || event.type !== "round" || !monitor.leading) return;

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
        if (switches.sound) {
            asked = true;
            monitor.share({
                type: "who-can-chime",
                tune: alarm.raised ? "down" : "up",
            });
        }
    });
}

function recoveryText({ startMs, endMs, unmeasuredMs }: Alarm): string {
    const duration = formatDuration(endMs - startMs - unmeasuredMs);
    return `The trouble lasted ${unmeasuredMs > 0 ? "at least " : ""}${duration}.`;
}
