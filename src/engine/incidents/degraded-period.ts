import type { Health } from "../state/health";
import type { Round } from "../../model/sample";
import type { Span } from "../../core/line/trouble";
import { SAME_INCIDENT_MS } from "../../model/incident";
import type { LogEntry } from "./incident-state";

/** Raised when health turns degraded, and cleared once, however much it flaps. */
export interface Alarm extends Span {
    readonly raised: boolean;
    /** Time inside the alarm in which nothing was measured. */
    readonly unmeasuredMs: number;
}

/** Raises the alarm for this trouble, or extends the one that is raised. */
function raiseAlarm(alarm: Alarm | null, { startMs, endMs }: Span): Alarm {
    if (!alarm?.raised)
        return { raised: true, startMs, endMs, unmeasuredMs: 0 };
    return {
        ...alarm,
        startMs: Math.min(alarm.startMs, startMs),
        endMs: Math.max(alarm.endMs, endMs),
    };
}

/** Failing rounds raise it. While connections are `recovering` from a drop, they do not prolong it. */
export function alarmOnRound(
    alarm: Alarm | null,
    { level, badRounds }: Health,
    { timeMs, intervalMs }: Round,
    recovering: boolean,
): Alarm | null {
    if (
        level !== "degraded" ||
        badRounds === 0 ||
        (alarm?.raised && recovering)
    )
        return alarm;
    const startMs = alarm?.raised
        ? timeMs
        : timeMs - (badRounds - 1) * intervalMs;
    return raiseAlarm(alarm, { startMs, endMs: timeMs + intervalMs });
}

/** A fault of the connection raises it once it is `named`, and any that follows prolongs it. */
export function alarmOnLog(
    before: Alarm | null,
    log: readonly LogEntry[],
    named: boolean,
): Alarm | null {
    let alarm = before;
    for (const { kind, incident, sealed } of log) {
        if (kind === "service" || sealed) continue;
        const follows = alarm?.raised && incident.endMs > alarm.endMs;
        if (incident.status === "ongoing" ? named : follows)
            alarm = raiseAlarm(alarm, incident);
    }
    return alarm;
}

/** A gap moves the end on too, so the network must prove itself after it. */
export function carryAlarm(alarm: Alarm | null, gapMs: number): Alarm | null {
    if (!alarm?.raised) return alarm;
    return {
        ...alarm,
        endMs: alarm.endMs + gapMs,
        unmeasuredMs: alarm.unmeasuredMs + gapMs,
    };
}

export function settleAlarm(
    alarm: Alarm | null,
    calmUntilMs: number,
): Alarm | null {
    return alarm?.raised && calmUntilMs - alarm.endMs > SAME_INCIDENT_MS
        ? { ...alarm, raised: false }
        : alarm;
}
