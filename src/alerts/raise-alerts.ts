import * as v from "valibot";
import type { AppState } from "../engine/state/app-state";
import { lengthText, LINE_SUBJECT, type AlertEvent } from "../model/alert";
import { CAUSES, SYMPTOMS } from "../model/incident";
import { sentenceOf } from "../wording/faults";
import { loadAlertChoices } from "../settings/stored/alert-choices";
import type { SettingsStore } from "../settings/settings-store";
import { SharedValue } from "../settings/stored/stored-json";
import type { SharedMonitor } from "../tabs/shared-monitor";
import type { OpenAlert } from "./open-alerts";
import { AlertWatch } from "./alert-watch";
import { unlockChime } from "./chime";
import { MANY_HOSTS_FAIL } from "./conditions";
import { notify } from "./notification";
import { shareChime } from "./shared-chime";

const OPEN_ALERTS = v.array(
    v.object({
        raisedMs: v.number(),
        seenMs: v.number(),
        explained: v.boolean(),
        alert: v.object({
            ...v.entriesFromList(
                ["subject", "id", "title", "evidence"],
                v.string(),
            ),
            ...v.entriesFromList(
                ["startMs", "endMs", "downMs", "unmeasuredMs"],
                v.number(),
            ),
            cause: v.picklist([...CAUSES, "limit"]),
            symptom: v.picklist(SYMPTOMS),
            hosts: v.array(v.string()),
        }),
    }),
);

/** Only the leading tab alerts, so there is one alert however many tabs are open. */
export function raiseAlerts(
    monitor: SharedMonitor,
    settings: SettingsStore,
    passOn: (event: AlertEvent) => void,
): void {
    const { state, tabId } = monitor;
    const chime = shareChime(tabId);
    const stored = new SharedValue<OpenAlert[]>("open-alerts", (json) =>
        v.parse(v.fallback(OPEN_ALERTS, []), json),
    );
    let watch: AlertWatch | null = null;
    const unlock = (): void =>
        void (settings.choices.switches.sound && unlockChime());
    for (const type of ["click", "keydown"])
        addEventListener(type, unlock, { capture: true });

    const announce = (event: AlertEvent): void => {
        passOn(event);
        if (event.type !== "raised" && event.type !== "recovered") return;
        const { switches } = settings.choices;
        if (switches.notify) notify(...wordsFor(event, state));
        if (switches.sound) chime(event.type === "raised" ? "down" : "up");
    };

    monitor.listen((event) => {
        // Sound may have been turned on in another tab, after this one was clicked.
        if (
            event.type === "settings" &&
            navigator.userActivation?.hasBeenActive
        )
            unlock();
        if (!monitor.leading) watch = null;
        if (
            !monitor.leading ||
            (event.type !== "round" && event.type !== "probes")
        )
            return;
        watch ??= new AlertWatch(state, stored.read());
        const events = watch.step(
            loadAlertChoices(),
            Date.now(),
            event.type === "round" ? event.round : undefined,
        );
        const { open } = watch.book;
        if (events.length + open.length > 0) stored.write(open);
        events.forEach(announce);
    });
}

function wordsFor(
    { type, alert }: AlertEvent,
    { diagnosis }: AppState,
): [title: string, body: string] {
    const ofLine = alert.subject === LINE_SUBJECT;
    if (type === "recovered")
        return [
            "NetWatch: recovered",
            `${ofLine ? "The trouble" : `${alert.title}: it`} lasted ${lengthText(alert)}.`,
        ];
    if (!ofLine) return [`NetWatch: ${alert.title}`, alert.evidence];
    return [
        "NetWatch: DEGRADED",
        diagnosis?.verdict ? sentenceOf(diagnosis.verdict) : MANY_HOSTS_FAIL,
    ];
}
