import type { Fault } from "../../model/fault";
import { logLikelihood } from "../../model/figures/statistics";
import { countOf, sumOf } from "../figures";
import { baselineOf } from "../stream/baseline";
import { withoutLongRuns } from "../stream/own-readings";
import { isJudged, sentBetween } from "../stream/reading";
import type { HostState, Reading } from "../types";

/** How often a device's own web page is slow, and how common such devices are. */
const OWN_LATE_SHARES = [
    { own: 0.002, weight: 0.35 },
    { own: 0.01, weight: 0.4 },
    { own: 0.025, weight: 0.18 },
    { own: 0.05, weight: 0.06 },
    { own: 0.1, weight: 0.008 },
    { own: 0.2, weight: 0.002 },
] as const;
/** The loss may have begun this much earlier than it seems. */
const ONSET_DOUBT_MS = 15_000;
/** More would round the likelihoods down to nothing. */
const MAX_PROBES = 500;
/** A witness's probe counts as sent again from this delay on. With a margin past `hidingMs`, some retransmissions go unseen. */
const MARGIN = { ms: 120, spreads: 4.5, hidingMs: 160 };
/** Bounds on the shares of late probes, so that no one figure can settle it: the hosts' loss, the witness's in all, and what keeps it under suspicion. */
const MOST = { loss: 0.25, late: 0.9, suspect: 0.08 };

/** How much better the hosts' loss explains a witness's late probes than its own web page does. That is judged before `firstMs`, when the first spell began. */
export function lossOdds(
    host: HostState,
    loss: Fault,
    firstMs: number,
): number {
    const { startMs, size } = loss;
    const readings = withoutLongRuns(host.readings, -Infinity)
        .filter((reading) => reading.burstSize === 0 && isJudged(reading))
        .slice(-MAX_PROBES);
    // The baseline rests on far fewer probes than there are by now.
    const { medianMs, spreadMs } = baselineOf(
        readings.map((one) => one.excessMs),
    );
    const marginMs = Math.max(MARGIN.ms, MARGIN.spreads * spreadMs);
    const lateIn = (part: readonly Reading[]): number =>
        countOf(part, ({ excessMs }) => excessMs > medianMs + marginMs);
    const calmMs = Math.min(firstMs, startMs) - ONSET_DOUBT_MS;
    const before = sentBetween(readings, -Infinity, calmMs);
    const during = sentBetween(readings, startMs);
    const [lateBefore, lateDuring] = [lateIn(before), lateIn(during)];
    const given = (share: number): number =>
        sumOf(OWN_LATE_SHARES, ({ own, weight }) => {
            const both = Math.min(MOST.late, own + share * (1 - own));
            const then = logLikelihood(lateBefore, before.length, own);
            const now = logLikelihood(lateDuring, during.length, both);
            return weight * Math.exp(then + now);
        });

    // An uneven page hides some retransmissions. One that closes each connection risks two round trips.
    const seen =
        Math.min(size, MOST.loss) *
        Math.min(1, MARGIN.hidingMs / marginMs) ** 2;
    const odds = (given(seen) + given(1 - (1 - seen) ** 2)) / 2 / given(0);
    // One that is as often late as the hosts is not cleared by having been so before.
    return lateDuring >= Math.min(size, MOST.suspect) * during.length
        ? Math.max(1, odds)
        : odds;
}
