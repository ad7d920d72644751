import type { HostState } from "../host-state";
import {
    fitsHandshake,
    lateMarginMs,
    usualMs,
    type Baseline,
} from "./baseline";
import { answerTimeMs } from "./probe";
import { indexAt, sentBetween, type Mark, type Reading } from "./reading";
import type { Span } from "./trouble";

/** Long enough for a first baseline, a late answer or a drop to change a mark. */
const REVIEW_MS = 30_000;
/** TCP waits twice as long after each failure, so its recovery can last as long as the drop. */
export const MAX_RECOVERY_MS = 45_000;
/** Servers commonly close a connection after 100 requests. */
const RECONNECT_EVERY = 80;
/** Linux waits this much longer than a round trip, and Windows about this long in all. */
const [LINUX_WAIT_MS, WINDOWS_WAIT_MS] = [205, 300];

/** Marks a host's recent probes. `standingMs` is a delay that its baseline has absorbed. */
export function markReadings(
    host: HostState,
    drops: readonly Span[],
    standingMs: number,
    nowMs: number,
): void {
    const { readings, learner } = host;
    const { baseline } = learner;
    const typicalMs = usualMs(learner) ?? 0;
    const disturbed = drops.map((drop) => disturbedBy(drop, host, typicalMs));
    const from = Math.min(
        indexAt(readings, nowMs - REVIEW_MS),
        readings.length - 2,
    );
    for (let index = Math.max(0, from); index < readings.length; index++) {
        const reading = readings[index] as Reading;
        const { sentMs, outcome, elapsedMs } = reading.probe;
        const takenMs = outcome === "waiting" ? nowMs - sentMs : elapsedMs;
        reading.excessMs = takenMs - typicalMs + standingMs;
        const caught = disturbed.some(
            ({ startMs, endMs }) =>
                sentMs + takenMs > startMs && sentMs < endMs,
        );
        reading.mark = caught ? "caught" : markOf(reading, baseline, typicalMs);
        reading.resent =
            reading.mark === "late" &&
            Math.abs(reading.excessMs - typicalMs - LINUX_WAIT_MS) < 20;
        if (isReconnection(host, index)) reading.mark = "reconnected";
    }
}

function markOf(
    { probe, excessMs }: Reading,
    baseline: Baseline | null,
    typicalMs: number,
): Mark {
    if (probe.outcome === "refused") return "refused";
    const marginMs = baseline
        ? lateMarginMs(baseline)
        : Math.max(100, typicalMs);
    if (probe.outcome !== "answered")
        return excessMs > marginMs ? "missing" : "unjudged";
    if (!baseline || probe.setUp) return "unjudged";
    return excessMs > marginMs ? "late" : "on-time";
}

/** A drop lasts, for one host, until its first answer afterwards. */
function disturbedBy(
    { startMs, endMs }: Span,
    host: HostState,
    typicalMs: number,
): Span {
    const limitMs =
        endMs + Math.min(MAX_RECOVERY_MS, 2 * (endMs - startMs) + 2000);
    const backMs = sentBetween(host.readings, endMs - 15_000, limitMs)
        .flatMap(({ probe }) => answerTimeMs(probe) ?? [])
        .filter((timeMs) => timeMs >= endMs);
    return {
        startMs,
        endMs: Math.max(endMs, Math.min(limitMs, ...backMs) - typicalMs / 2),
    };
}

/** Hosts that were opened together close together, and must not look like a burst or like loss. */
function isReconnection(
    { readings, learner }: HostState,
    index: number,
): boolean {
    const { mark, probe, excessMs, resent } = readings[index] as Reading;
    // At some distances a retransmission takes just as long.
    const ambiguous = resent || Math.abs(excessMs - WINDOWS_WAIT_MS) < 20;
    return (
        mark === "late" &&
        !ambiguous &&
        fitsHandshake(learner, probe.elapsedMs) &&
        !readings
            .slice(Math.max(0, index - RECONNECT_EVERY), index)
            .some((reading) => reading.mark === "reconnected")
    );
}
