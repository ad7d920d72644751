import type { Health } from "../health";
import { SAME_INCIDENT_MS, type Incident } from "./incident";
import type { Round } from "../sample";

/** Raised when health turns degraded, and cleared once, however much it flaps. */
export interface Alarm {
    readonly raised: boolean;
    readonly startMs: number;
    readonly endMs: number;
    /** Time inside the alarm in which nothing was measured. */
    readonly unmeasuredMs: number;
}

/** `incident` is the latest fault of the connection; `gapMs`, unmeasured time before this round. */
export function nextAlarm(
    alarm: Alarm | null,
    health: Health,
    incident: Incident | undefined,
    round: Round,
    gapMs: number,
): Alarm | null {
    const { timeMs, intervalMs } = round;
    const recent =
        incident && timeMs - incident.endMs <= SAME_INCIDENT_MS
            ? incident
            : undefined;
    if (!alarm?.raised) {
        if (health.level !== "degraded") return alarm;
        const startMs = Math.min(
            timeMs - (health.badRounds - 1) * intervalMs,
            recent?.startMs ?? Infinity,
        );
        return {
            raised: true,
            startMs,
            endMs: timeMs + intervalMs,
            unmeasuredMs: 0,
        };
    }
    const bad = health.badRounds > 0 && health.level === "degraded";
    // A gap moves the end on too, so the network must prove itself after it.
    const endMs = Math.max(
        bad ? timeMs + intervalMs : alarm.endMs + gapMs,
        recent?.endMs ?? 0,
    );
    const calm =
        health.level !== "degraded" &&
        health.badRounds === 0 &&
        timeMs - endMs >= SAME_INCIDENT_MS;
    return {
        ...alarm,
        raised: !calm,
        endMs,
        unmeasuredMs: alarm.unmeasuredMs + gapMs,
    };
}
