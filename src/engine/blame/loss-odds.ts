import type { HostState } from "../state/host-state";
import { baselineOf } from "../stream/baseline";
import { isBehind, sentBetween, type Reading } from "../stream/reading";
import type { Trouble } from "../../core/line/trouble";
import { logLikelihood, sum } from "../../model/figures/statistics";

/** How often a device's own web page is slow, and how common such devices are. */
const OWN_LATE_SHARES = [
    [0.002, 0.35],
    [0.01, 0.4],
    [0.025, 0.18],
    [0.05, 0.06],
    [0.1, 0.008],
    [0.2, 0.002],
] as const;
/** The loss may have begun this much earlier than it seems. */
const ONSET_DOUBT_MS = 15_000;
/** More would round the likelihoods down to nothing. */
const MAX_PROBES = 500;

/** How much better the hosts' loss explains a witness's late probes than its own web page does. */
export function lossOdds(host: HostState, { sinceMs, size }: Trouble): number {
    const readings = host.readings
        .filter(
            (reading) =>
                reading.burstSize === 0 &&
                (reading.mark === "on-time" || isBehind(reading)),
        )
        .slice(-MAX_PROBES);
    // The baseline rests on far fewer probes than there are by now.
    const { medianMs, spreadMs } = baselineOf(
        readings.map(({ excessMs }) => excessMs),
    );
    const marginMs = Math.max(120, 4.5 * spreadMs);
    const lateIn = (part: readonly Reading[]): number =>
        part.filter(({ excessMs }) => excessMs > medianMs + marginMs).length;
    const before = sentBetween(readings, -Infinity, sinceMs - ONSET_DOUBT_MS);
    const during = sentBetween(readings, sinceMs);
    const [lateBefore, lateDuring] = [lateIn(before), lateIn(during)];
    const given = (loss: number): number =>
        sum(
            OWN_LATE_SHARES.map(
                ([own, weight]) =>
                    weight *
                    Math.exp(
                        logLikelihood(lateBefore, before.length, own) +
                            logLikelihood(
                                lateDuring,
                                during.length,
                                Math.min(0.9, own + loss * (1 - own)),
                            ),
                    ),
            ),
        );
    // An uneven page hides some retransmissions. One that closes each connection risks two round trips.
    const seen = Math.min(size, 0.25) * Math.min(1, 160 / marginMs) ** 2;
    const odds = (given(seen) + given(1 - (1 - seen) ** 2)) / 2 / given(0);
    // One that is as often late as the hosts is not cleared by having been so before.
    return lateDuring >= Math.min(size, 0.08) * during.length
        ? Math.max(1, odds)
        : odds;
}
