import type { Span } from "../line/trouble";
import { SAME_INCIDENT_MS } from "./incident";

/** Raised when health turns degraded, and cleared once, however much it flaps. */
export interface Alarm extends Span {
    readonly raised: boolean;
    /** Time inside the alarm in which nothing was measured. */
    readonly unmeasuredMs: number;
}

/** Raises the alarm for this trouble, or extends the one that is raised. */
export function raiseAlarm(
    alarm: Alarm | null,
    { startMs, endMs }: Span,
): Alarm {
    if (!alarm?.raised)
        return { raised: true, startMs, endMs, unmeasuredMs: 0 };
    return {
        ...alarm,
        startMs: Math.min(alarm.startMs, startMs),
        endMs: Math.max(alarm.endMs, endMs),
    };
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
