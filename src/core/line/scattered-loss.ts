import { spanOf, worstStretch, type Evidence, type Trouble } from "./evidence";
import { failed, type TimedSample } from "../sample";
import { sum } from "../statistics";

/** Noisy Wi-Fi loses 1 or 2% on a good day. Loss must beat this share by a margin. */
const NORMAL_LOSS = 0.045;
const LOSS_MARGIN = 5.5;
const LOSSY_ROUNDS = 5;
/** A run this long is an outage of that host, not scattered loss. */
const OUTAGE_RUN = 5;
/** This many good samples in a row end the loss. */
const QUIET_SAMPLES = 60;

export function findLoss(
    { hosts: all, timeMs, intervalMs, pace }: Evidence,
    wasLossy: boolean,
    lastDownMs: number,
): Trouble | null {
    const hosts = all.filter(({ marginal }) => !marginal);
    const failing = hosts.filter(({ samples }) => samples.some(failed));
    if (failing.length < Math.max(2, hosts.length / 3)) return null;

    const usable = hosts.map(({ samples }) =>
        withoutOutages(samples).filter((sample) => sample.timeMs > lastDownMs),
    );
    const stretch = worstStretch(
        usable
            .flat()
            .map((sample) => ({ timeMs: sample.timeMs, bad: failed(sample) })),
        NORMAL_LOSS,
    );
    const span = spanOf(stretch, intervalMs);
    const quietRounds = (timeMs + intervalMs - span.untilMs) / intervalMs;
    if (quietRounds >= Math.max(3, QUIET_SAMPLES / hosts.length)) return null;

    const byRound = stretch.map(({ bad }) => bad);
    const byHost = usable.map(
        (samples) =>
            samples.filter(
                (sample) =>
                    failed(sample) &&
                    sample.timeMs >= span.sinceMs &&
                    sample.timeMs < span.untilMs,
            ).length,
    );
    const leniency = wasLossy ? 0.6 : 1;
    const sustained =
        byRound.filter(Boolean).length >= LOSSY_ROUNDS * pace * leniency;
    const scattered =
        byHost.filter(Boolean).length >=
        Math.max(2, (hosts.length / 2) * leniency);
    // Capping keeps a short drop, or a few flaky hosts, from making up the count.
    const failures = Math.min(
        cappedSum(byRound, 2 * pace, 0),
        cappedSum(byHost, Math.floor(hosts.length / 2), 2),
    );
    const total = sum(stretch.map((round) => round.total));
    if (
        !sustained ||
        !scattered ||
        failures < (LOSS_MARGIN + NORMAL_LOSS * total) * leniency
    )
        return null;
    return {
        symptom: "lossy",
        hosts: hosts.filter((_, index) => byHost[index]),
        ...span,
        size: sum(byRound) / total,
    };
}

/** The sum, once the `outliers` largest counts are cut to the next one plus `slack`. */
function cappedSum(
    counts: readonly number[],
    outliers: number,
    slack: number,
): number {
    const cap = (counts.toSorted((a, b) => b - a)[outliers] ?? 0) + slack;
    return sum(counts.map((count) => Math.min(count, cap)));
}

function withoutOutages(samples: readonly TimedSample[]): TimedSample[] {
    const kept: TimedSample[] = [];
    let run = 0;
    for (const sample of samples) {
        run = failed(sample) ? run + 1 : 0;
        if (run < OUTAGE_RUN) kept.push(sample);
        else if (run === OUTAGE_RUN) kept.length -= OUTAGE_RUN - 1;
    }
    return kept;
}
