import { downSpans, SAME_INCIDENT_MS } from "../../model/incident";
import type { RoundEnd } from "../../model/measurement";
import { shifted, type Span, touches, unionMs } from "../../model/span";
import type { DegradedPeriod } from "../../model/status";
import type { Health } from "../state/health";
import { type IncidentState, publish } from "./incident-state";

/** A DegradedPeriod in steady time. Its `downMs` is only that of incidents that the log has let go. */
export type PeriodState = Omit<DegradedPeriod, "incidents">;

function opened(
    period: PeriodState | null,
    { startMs, endMs }: Span,
): PeriodState {
    if (!period?.open)
        return { open: true, startMs, endMs, unmeasuredMs: 0, downMs: 0 };
    return {
        ...period,
        startMs: Math.min(period.startMs, startMs),
        endMs: Math.max(period.endMs, endMs),
    };
}

/** Failing rounds open it. While connections are `recovering` from a drop, they do not prolong it. */
export function periodAfterRound(
    period: PeriodState | null,
    { level, badRounds }: Health,
    { timeMs, intervalMs }: RoundEnd,
    recovering: boolean,
): PeriodState | null {
    if (level !== "degraded" || badRounds === 0 || (period?.open && recovering))
        return period;
    const startMs = period?.open
        ? timeMs
        : timeMs - (badRounds - 1) * intervalMs;
    return opened(period, { startMs, endMs: timeMs + intervalMs });
}

/** A fault of the connection opens it once it is `named`, and any that follows prolongs it. */
export function periodAfterLog(
    before: PeriodState | null,
    log: readonly IncidentState[],
    named: boolean,
): PeriodState | null {
    let period = before;
    for (const { group, incident, sealed } of log) {
        if (group === "service" || sealed || incident.status === "cut-short")
            continue;
        const follows = period?.open && incident.endMs > period.endMs;
        if (incident.status === "ongoing" ? named : follows)
            period = opened(period, incident);
    }
    return period;
}

/** A gap moves the end on too, so the network must prove itself after it. */
export function periodAfterGap(
    period: PeriodState | null,
    gapMs: number,
): PeriodState | null {
    if (!period?.open) return period;
    const unmeasuredMs = period.unmeasuredMs + gapMs;
    return { ...period, endMs: period.endMs + gapMs, unmeasuredMs };
}

export function closePeriod(
    period: PeriodState | null,
    calmUntilMs: number,
): PeriodState | null {
    return period?.open && calmUntilMs - period.endMs > SAME_INCIDENT_MS
        ? { ...period, open: false }
        : period;
}

const during = (period: Span, log: readonly IncidentState[]): IncidentState[] =>
    log.filter(({ incident }) => touches(incident, period));

const downMsOf = (log: readonly IncidentState[]): number =>
    unionMs(log.flatMap(({ incident }) => downSpans(incident)));

export function periodWithout(
    period: PeriodState | null,
    forgotten: readonly IncidentState[],
): PeriodState | null {
    if (!period) return null;
    const downMs = period.downMs + downMsOf(during(period, forgotten));
    return { ...period, downMs };
}

export function publishPeriod(
    period: PeriodState,
    log: readonly IncidentState[],
    setBackMs: number,
): DegradedPeriod {
    const own = during(period, log);
    return {
        ...shifted(period, -setBackMs),
        downMs: period.downMs + downMsOf(own),
        incidents: own.map((logged) => publish(logged, setBackMs)),
    };
}
