import type { Clock } from "../measure/time/clock";
import type { AlertEvent } from "../model/alert";
import { isQuiet } from "../settings/quiet-hours";
import type { SettingsStore } from "../settings/settings-store";
import { StoredValue } from "../settings/stored/stored-value";
import type { SharedMonitor } from "../tabs/shared-monitor";
import { notificationWords } from "../wording/alerts";
import { AlertWatch } from "./alert-watch";
import { unlockChime } from "./chime";
import { HeldAlerts } from "./held-alerts";
import { notify } from "./notification";
import { shareChime } from "./shared-chime";
import { openAlertsFormat } from "./stored-open-alerts";

/** Only the leading tab alerts, so there is one alert however many tabs are open. */
export function raiseAlerts(
    monitor: SharedMonitor,
    settings: SettingsStore,
    clock: Clock,
    passOn: (event: AlertEvent) => void,
): void {
    const chime = shareChime(monitor.tabId);
    const stored = new StoredValue(
        openAlertsFormat(() => settings.plan.targets),
    );
    const held = new HeldAlerts();
    let watch: AlertWatch | null = null;
    const unlock = (): void =>
        void (settings.choices.switches.sound && unlockChime());
    for (const type of ["click", "keydown"])
        addEventListener(type, unlock, { capture: true });

    const announce = (event: AlertEvent): void => {
        passOn(event);
        if (event.type === "explained" || event.type === "interrupted") return;
        const { switches } = settings.choices;
        if (switches.notify)
            notify(...notificationWords(event, monitor.status.verdict));
        if (switches.sound) chime(event.type === "raised" ? "down" : "up");
    };

    monitor.listen((status, { round, measuring, event }) => {
        // Sound may have been turned on in another tab, after this one was clicked.
        if (event === "settings" && navigator.userActivation?.hasBeenActive)
            unlock();
        if (!monitor.leading) watch = null;
        if (!monitor.leading || !(round || measuring)) return;
        watch ??= new AlertWatch(stored.read());
        const [choices, nowMs] = [settings.alerts, clock.wallMs()];
        const events = watch.step(status, round, choices, nowMs);
        const open = watch.open.all;
        if (events.length + open.length > 0) stored.write(open);
        if (isQuiet(choices.quietHours, nowMs))
            // The outbox keeps these until the quiet hours are over.
            return events.filter((one) => held.hold(one)).forEach(passOn);
        const summary = held.release(nowMs, [
            ...open.map(({ alert }): AlertEvent => ({
                type: "explained",
                alert,
            })),
            ...events,
        ]);
        [...(summary ? [summary] : []), ...events].forEach(announce);
    });
}
