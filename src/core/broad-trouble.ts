// Trouble that touches so many hosts that the connection must be its cause.
import {
    excessMs,
    isBroad,
    isSlowSample,
    spanOf,
    streakStartMs,
    worstStretch,
    type Evidence,
    type HostEvidence,
    type Trouble,
} from "./evidence";
import type { Symptom } from "./incident";
import { failed, type TimedSample } from "./sample";
import { median, sum } from "./statistics";

/** `previous` is the last round's symptom, which takes less evidence to keep. */
export function findBroadTrouble(
    evidence: Evidence,
    previous: Symptom | null,
    lastDownMs: number,
): Trouble | null {
    return (
        findDown(evidence) ??
        findSlow(evidence, previous === "slow") ??
        findLoss(evidence, previous === "lossy", lastDownMs)
    );
}

function findDown({ hosts, timeMs, intervalMs }: Evidence): Trouble | null {
    const silentFor = (rounds: number): HostEvidence[] =>
        hosts.filter(({ streak }) => streak >= rounds);
    const silent = silentFor(2);
    // With few hosts, or some still answering, two failures each could be chance.
    const total = hosts.length >= 4 && silent.length >= 0.9 * hosts.length;
    if (!total && !isBroad(silentFor(3).length, hosts.length)) return null;
    // A fault can start in mid-round. A host that fell silent before that has its own.
    const startsMs = silent.map(streakStartMs);
    const earliestMs = (median(startsMs) ?? timeMs) - 1.25 * intervalMs;
    const sinceMs = Math.min(
        ...startsMs.filter((startMs) => startMs >= earliestMs),
    );
    return {
        symptom: "down",
        hosts: silent,
        sinceMs,
        untilMs: timeMs + intervalMs,
        size: 1,
    };
}

const SLOW_ROUNDS = 12;
const SLOW_SHARE = 0.8;
/** A rise that would not be called slow, but shows that a host shares the fault. */
const RAISED_MS = 30;

/** The hosts that are slow over their last `rounds`, and those that are at least raised. */
export function slowHosts(
    { hosts, pace }: Evidence,
    rounds: number,
    share: number,
): { slow: HostEvidence[]; raised: HostEvidence[]; judged: number } {
    const found = {
        slow: [] as HostEvidence[],
        raised: [] as HostEvidence[],
        judged: 0,
    };
    for (const host of hosts) {
        const { baseline } = host;
        if (!baseline || host.marginal) continue;
        found.judged++;
        const recent = host.samples.slice(-rounds * pace);
        const raisedMs =
            baseline.medianMs + Math.max(RAISED_MS, 2 * baseline.spreadMs);
        let [slow, raised, timeouts] = [0, 0, 0];
        for (const sample of recent) {
            if (isSlowSample(sample, baseline)) slow++;
            if (sample.status === "ok" && sample.latencyMs > raisedMs) raised++;
            if (sample.status === "timeout") timeouts++;
        }
        // Among slow replies, a timeout is one that was slower still.
        const sustained = (count: number): boolean =>
            count > timeouts && count + timeouts >= share * rounds * pace;
        if (sustained(slow)) found.slow.push(host);
        if (sustained(raised)) found.raised.push(host);
    }
    return found;
}

export function slowTrouble(
    hosts: readonly HostEvidence[],
    intervalMs: number,
): Trouble {
    const marks = hosts.flatMap(({ samples, baseline }) =>
        samples.map((sample) => ({
            timeMs: sample.timeMs,
            bad:
                sample.status === "timeout" ||
                (!!baseline && isSlowSample(sample, baseline)),
        })),
    );
    const span = spanOf(worstStretch(marks, 0.3), intervalMs);
    const during = ({ timeMs }: TimedSample): boolean =>
        timeMs >= span.sinceMs && timeMs < span.untilMs;
    const excessesMs = hosts.flatMap(
        ({ samples, baseline }) =>
            (baseline && excessMs(samples.filter(during), baseline)) ?? [],
    );
    return { symptom: "slow", hosts, ...span, size: median(excessesMs) ?? 0 };
}

function findSlow(evidence: Evidence, wasSlow: boolean): Trouble | null {
    const { slow, raised, judged } = slowHosts(
        evidence,
        SLOW_ROUNDS,
        wasSlow ? SLOW_SHARE - 0.1 : SLOW_SHARE,
    );
    const broad =
        isBroad(raised.length, judged) &&
        slow.length >= Math.max(2, judged / 4);
    return broad ? slowTrouble(slow, evidence.intervalMs) : null;
}

/** Noisy Wi-Fi loses 1 or 2% on a good day. Loss must beat this share by a margin. */
const NORMAL_LOSS = 0.045;
const LOSS_MARGIN = 5.5;
const LOSSY_ROUNDS = 5;
/** A run this long is an outage of that host, not scattered loss. */
const OUTAGE_RUN = 5;
/** This many good samples in a row end the loss. */
const QUIET_SAMPLES = 60;

function findLoss(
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
