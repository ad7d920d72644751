import type { HostState } from "../state/host-state";
import { isInternet } from "../../model/target";
import {
    fitsHandshake,
    lateMarginMs,
    usualMs,
    type Baseline,
} from "./baseline";
import { indexAt, type Mark, type Reading } from "./reading";
import { disturbedBy, MAX_RECOVERY_MS } from "./recovery";
import type { NameService } from "./name-service";
import type { Span } from "../../core/line/trouble";

/** Long enough for a first baseline, a late answer or a drop to change a mark. */
const REVIEW_MS = 30_000;
/** A lookup that was lost is repeated after about this long, and later at most this seldom. */
const [LOOKUP_RETRY_MS, LOOKUP_LAG_MS] = [1000, 5000];
/** Servers commonly close a connection after 100 requests. */
const RECONNECT_EVERY = 80;
/** Linux waits this much longer than a round trip, and Windows about this long in all. */
const [LINUX_WAIT_MS, WINDOWS_WAIT_MS] = [205, 300];

/** Marks a host's recent probes. `standingMs` is a delay that its baseline has absorbed. */
export function markReadings(
    host: HostState,
    { drops, names }: { drops: readonly Span[]; names: NameService },
    standingMs: number,
    nowMs: number,
): void {
    const { readings, learner } = host;
    const { baseline } = learner;
    const typicalMs = usualMs(learner) ?? 0;
    const disturbed = drops.map((drop) =>
        disturbedBy(drop, host, typicalMs, nowMs),
    );
    const spell = isInternet(host.target) ? names.spell : null;
    const reviewMs = REVIEW_MS + (drops.length > 0 ? MAX_RECOVERY_MS : 0);
    const from = Math.min(
        indexAt(readings, nowMs - reviewMs),
        readings.length - 2,
    );
    for (let index = Math.max(0, from); index < readings.length; index++) {
        const reading = readings[index] as Reading;
        const { sentMs, outcome, elapsedMs } = reading.probe;
        const takenMs = outcome === "waiting" ? nowMs - sentMs : elapsedMs;
        reading.excessMs = takenMs - typicalMs + standingMs;
        const met = ({ startMs, endMs }: Span): boolean =>
            sentMs + takenMs > startMs && sentMs < endMs;
        const caught =
            disturbed.some(met) || (!!spell && needsName(reading, spell));
        reading.mark = caught ? "caught" : markOf(reading, baseline, typicalMs);
        reading.resent =
            reading.mark === "late" &&
            Math.abs(reading.excessMs - typicalMs - LINUX_WAIT_MS) < 20;
        if (isReconnection(host, index)) reading.mark = "reconnected";
    }
}

/** Whether it may have been waiting for a name. The check starts only once such probes have failed. */
function needsName({ probe }: Reading, { startMs, endMs }: Span): boolean {
    const stuck =
        probe.outcome !== "answered" || probe.elapsedMs > LOOKUP_RETRY_MS;
    return (
        stuck &&
        probe.sentMs > startMs - LOOKUP_LAG_MS &&
        probe.sentMs < endMs + LOOKUP_LAG_MS
    );
}

function markOf(
    { probe, excessMs, otherPath }: Reading,
    baseline: Baseline | null,
    typicalMs: number,
): Mark {
    if (probe.outcome === "refused") return "refused";
    const marginMs = baseline
        ? lateMarginMs(baseline)
        : Math.max(100, typicalMs);
    if (probe.outcome !== "answered")
        return excessMs > marginMs ? "missing" : "unjudged";
    if (!baseline || probe.setUp || otherPath) return "unjudged";
    return excessMs > marginMs ? "late" : "on-time";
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
