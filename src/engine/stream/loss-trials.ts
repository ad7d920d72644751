// TCP and QUIC send a lost packet again, so a probe that meets one succeeds a
// little later, alone. Each probe whose neighbours met no queue is one trial.
import { surprise } from "../../model/figures/statistics";
import type { Baseline } from "../../model/network";
import { countOf } from "../figures";
import type { HostState, Reading, SettledStream, Trial } from "../types";
import { fitsHandshake, tripMs } from "./baseline";
import { LOSS_BURST_PROBES } from "./bursts";
import { indexAt, isBehind, sentBetween, sentMsOf, targetsIn } from "./reading";
import { retransmissionsOf } from "./retransmissions";

/** A host that is behind this many times running has trouble of its own. */
const OWN_RUN = 4;
/** A host this near can hide its losses. That shows from this share of loss on, with this proof; see surprise(). */
const BLIND = { withinMs: 70, share: 0.015, surprise: 3 };
/** New loss shows among this many before it does among all. */
const LATEST_TRIALS = 300;
/** The least delay of a retransmission: by round trip, and by noise unless that would pass Linux's wait. */
export const LEAST_DELAY = { trips: 0.75, ms: 50, spreads: 13, capMs: 150 };
const MOST_DELAY = { trips: 2, ms: 350, spreads: 10 };
/** Hosts renew their connections in a wave if this many do within these intervals. On a long list, loss alone makes a few look so. */
const WAVE = { hosts: 3, intervals: 1.5, beyondHosts: 10, oneIn: 4 };
/** A wave passes. Heavy loss on a mobile line looks like one that goes on for this many intervals, with no pause of so many. */
const NO_WAVE = { intervals: 7, pauseIntervals: 2 };

type Count = { trials: number; lost: number };

export const isNear = (host: HostState): boolean =>
    tripMs(host) < BLIND.withinMs;

export const lostIn = (trials: readonly Trial[]): Reading[] =>
    trials.filter(({ lost }) => lost).map(({ reading }) => reading);

export const lostShare = (trials: readonly Trial[]): number =>
    countOf(trials, ({ lost }) => lost) / trials.length;

/** How many trials each host had, and how many of them it lost. */
export function countByHost(
    trials: readonly Trial[],
): (host: HostState) => Count {
    const counts = new Map<HostState, Count>();
    for (const { reading, lost } of trials) {
        const count = counts.get(reading.host) ?? { trials: 0, lost: 0 };
        count.trials++;
        count.lost += Number(lost);
        counts.set(reading.host, count);
    }
    return (host) => counts.get(host) ?? { trials: 0, lost: 0 };
}

/**
 * The delays that one retransmission can cause. QUIC waits little more than a
 * round trip, Linux a round trip and 200 ms, and Windows 300 ms or two round trips.
 */
function resentAfterMs(own: Baseline, lineSpreadMs: number): [number, number] {
    const [least, most] = [LEAST_DELAY, MOST_DELAY];
    const spreadMs = Math.max(own.spreadMs, lineSpreadMs);
    const noiseMs = Math.min(
        least.spreads * spreadMs,
        own.medianMs + least.capMs,
    );
    return [
        Math.max(least.trips * own.medianMs + least.ms, noiseMs),
        most.trips * own.medianMs + most.ms + most.spreads * spreadMs,
    ];
}

/** A probe that was later than one retransmission explains is no trial: it may have met a slow server. */
export function lossTrials(path: SettledStream): Trial[] {
    const { readings, spreadMs } = path;
    const trials: Trial[] = [];
    const renewing: Reading[] = [];
    readings.forEach((reading, index) => {
        const [before, after] = [readings[index - 1], readings[index + 1]];
        if (!before || !after || mayBeQueue(before) || mayBeQueue(after))
            return;
        if (!isBehind(reading))
            return void trials.push({ reading, lost: false });
        const { baseline } = reading.host;
        if (!baseline || mayBeOwn(reading)) return;
        const [minMs, maxMs] = resentAfterMs(baseline, spreadMs);
        const delayMs =
            reading.excessMs - Math.max(levelMs(before), levelMs(after));
        const missing = reading.rating === "missing";
        if (!missing && delayMs > maxMs) return;
        const lost = missing || delayMs >= minMs;
        trials.push({ reading, lost });
        if (lost && !missing && renewsWithOthers(reading, path))
            renewing.push(reading);
    });
    const waves = new Set(inWaves(renewing, path.intervalMs));
    for (const trial of trials)
        if (waves.has(trial.reading)) trial.doubtful = true;
    return withQuickLosses(trials, path);
}

/**
 * QUIC resends to a near host too soon to stand out from the small delays of any
 * line. Delays of just that length count once the far hosts show loss by themselves.
 */
function withQuickLosses(trials: Trial[], path: SettledStream): Trial[] {
    const near = path.hosts.filter(isNear);
    const far = trials.filter(({ reading }) => !isNear(reading.host));
    const isLossy = (some: Trial[]): boolean =>
        surprise(lostIn(some).length, some.length, BLIND.share) >
        BLIND.surprise;
    if (!isLossy(far) && !isLossy(far.slice(-LATEST_TRIALS))) return trials;
    const resent = new Set(
        near.flatMap((host) => retransmissionsOf(host, -Infinity, path).sentMs),
    );
    return trials.map((trial) =>
        resent.has(trial.reading.sentMs) ? { ...trial, lost: true } : trial,
    );
}

/** Those that belong to a run which passes. */
function inWaves(renewing: readonly Reading[], intervalMs: number): Reading[] {
    const runs: Reading[][] = [];
    for (const reading of renewing) {
        const run = runs.at(-1);
        const pauseMs = reading.sentMs - sentMsOf(run?.at(-1));
        if (run && pauseMs < NO_WAVE.pauseIntervals * intervalMs)
            run.push(reading);
        else runs.push([reading]);
    }
    const mostMs = NO_WAVE.intervals * intervalMs;
    return runs.flatMap((run) =>
        sentMsOf(run.at(-1)) - sentMsOf(run[0]) > mostMs ? [] : run,
    );
}

/** A neighbour that lost a packet too is no sign of a queue. */
const mayBeQueue = (reading: Reading): boolean =>
    isBehind(reading) &&
    (!reading.resent || reading.burstSize > LOSS_BURST_PROBES);

const levelMs = ({ resent, excessMs }: Reading): number =>
    resent ? 0 : Math.max(0, excessMs);

function renewsWithOthers(
    reading: Reading,
    { hosts, line, intervalMs }: SettledStream,
): boolean {
    const renews = ({ rating, host, elapsedMs }: Reading): boolean =>
        rating !== "on-time" && fitsHandshake(host, elapsedMs);
    if (!renews(reading)) return false;
    const { sentMs } = reading;
    const reachMs = WAVE.intervals * intervalMs;
    const near = sentBetween(line.readings, sentMs - reachMs, sentMs + reachMs);
    const count = targetsIn(near.filter(renews), hosts).length;
    const byChance = (hosts.length - WAVE.beyondHosts) / WAVE.oneIn;
    return count >= Math.max(WAVE.hosts, byChance);
}

function mayBeOwn({ sentMs, host: { readings } }: Reading): boolean {
    const behindAt = (index: number): boolean =>
        !!readings[index] && isBehind(readings[index]);
    let first = indexAt(readings, sentMs);
    let last = first;
    while (behindAt(first - 1) && last - first < OWN_RUN) first--;
    while (behindAt(last + 1) && last - first < OWN_RUN) last++;
    return last - first + 1 >= OWN_RUN || last === readings.length - 1;
}

/**
 * QUIC recovers so quickly that a near host's losses do not show. Such a host
 * stands out by losing far less than the rest, and would dilute the estimate.
 */
export function withoutBlindHosts(
    trials: readonly Trial[],
    { hosts }: SettledStream,
): readonly Trial[] {
    const share = lostShare(trials);
    if (!(share > BLIND.share)) return trials;
    const countFor = countByHost(trials);
    const blind = hosts.filter(isNear).filter((host) => {
        const { trials, lost } = countFor(host);
        return surprise(trials - lost, trials, 1 - share) >= BLIND.surprise;
    });
    return trials.filter(({ reading }) => !blind.includes(reading.host));
}
