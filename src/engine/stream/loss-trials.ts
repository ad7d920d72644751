// TCP and QUIC send a lost packet again, so a probe that meets one succeeds a
// little later, alone. Each probe whose neighbours met no queue is one trial.
import { surprise } from "../../model/figures/statistics";
import type { Baseline } from "../../model/network";
import type { HostState, Reading, SharedPath, Trial } from "../types";
import { fitsHandshake } from "./baseline";
import { LOSS_BURST_PROBES } from "./bursts";
import { indexAt, isBehind, sentBetween, sentMsOf } from "./reading";

/** A host that is behind this many times running has trouble of its own. */
const OWN_RUN = 4;
/** A host this near can hide its losses. That shows from this share of loss on, with this proof; see surprise(). */
export const BLIND = { withinMs: 70, share: 0.015, surprise: 3 };
/** The least delay of a retransmission: by round trip, and by noise unless that would pass Linux's wait. */
export const LEAST_DELAY = { trips: 0.75, ms: 50, spreads: 13, capMs: 150 };
const MOST_DELAY = { trips: 2, ms: 350, spreads: 10 };
/** Hosts renew their connections in a wave if this many do within these intervals. On a long list, loss alone makes a few look so. */
const WAVE = { hosts: 3, intervals: 1.5, beyondHosts: 10, oneIn: 4 };
/** A wave passes. Heavy loss on a mobile line looks like one that goes on for this many intervals, with no pause of so many. */
const NO_WAVE = { intervals: 7, pauseIntervals: 2 };

export const lostIn = (trials: readonly Trial[]): Reading[] =>
    trials.filter(({ lost }) => lost).map(({ reading }) => reading);

/**
 * The delays that one retransmission can cause. QUIC waits little more than a
 * round trip, Linux a round trip and 200 ms, and Windows 300 ms or two round trips.
 */
function retransmissionMs(
    baseline: Baseline,
    lineSpreadMs: number,
): [number, number] {
    const { medianMs } = baseline;
    const spreadMs = Math.max(baseline.spreadMs, lineSpreadMs);
    return [
        Math.max(
            LEAST_DELAY.trips * medianMs + LEAST_DELAY.ms,
            Math.min(
                LEAST_DELAY.spreads * spreadMs,
                medianMs + LEAST_DELAY.capMs,
            ),
        ),
        MOST_DELAY.trips * medianMs +
            MOST_DELAY.ms +
            MOST_DELAY.spreads * spreadMs,
    ];
}

/** A probe that was later than one retransmission explains is no trial: it may have met a slow server. */
export function lossTrials(path: SharedPath): Trial[] {
    const { readings, hosts, spreadMs } = path;
    const byId = new Map(hosts.map((host) => [host.target.id, host]));
    const trials: Trial[] = [];
    for (let index = 1; index < readings.length - 1; index++) {
        const [before, reading, after] = [
            readings[index - 1] as Reading,
            readings[index] as Reading,
            readings[index + 1] as Reading,
        ];
        if (mayBeQueue(before) || mayBeQueue(after)) continue;
        if (!isBehind(reading)) {
            trials.push({ reading, lost: false });
            continue;
        }
        const host = byId.get(reading.probe.hostId);
        if (!host?.learner.baseline || mayBeOwn(reading, host)) continue;
        const [minMs, maxMs] = retransmissionMs(
            host.learner.baseline,
            spreadMs,
        );
        const delayMs =
            reading.excessMs - Math.max(levelMs(before), levelMs(after));
        if (reading.rating === "missing") trials.push({ reading, lost: true });
        else if (delayMs < minMs) trials.push({ reading, lost: false });
        else if (delayMs <= maxMs)
            trials.push({
                reading,
                lost: true,
                doubtful: inWave(reading, host, path),
            });
    }
    return withoutEndlessWaves(trials, path);
}

function withoutEndlessWaves(
    trials: readonly Trial[],
    { intervalMs }: SharedPath,
): Trial[] {
    const waves: Reading[][] = [];
    for (const { reading } of trials.filter(({ doubtful }) => doubtful)) {
        const pauseMs = sentMsOf(reading) - sentMsOf(waves.at(-1)?.at(-1));
        if (pauseMs < NO_WAVE.pauseIntervals * intervalMs)
            waves.at(-1)?.push(reading);
        else waves.push([reading]);
    }
    const sure = new Set(
        waves
            .filter(
                (wave) =>
                    sentMsOf(wave.at(-1)) - sentMsOf(wave[0]) >
                    NO_WAVE.intervals * intervalMs,
            )
            .flat(),
    );
    return trials.map((trial) =>
        trial.doubtful && sure.has(trial.reading)
            ? { ...trial, doubtful: false }
            : trial,
    );
}

/** A neighbour that lost a packet too is no sign of a queue. */
function mayBeQueue(reading: Reading): boolean {
    return (
        isBehind(reading) &&
        (!reading.resent || reading.burstSize > LOSS_BURST_PROBES)
    );
}

function levelMs({ resent, excessMs }: Reading): number {
    return resent ? 0 : Math.max(0, excessMs);
}

function inWave(
    { probe }: Reading,
    host: HostState,
    { hosts, intervalMs }: SharedPath,
): boolean {
    const waveSize = Math.max(
        WAVE.hosts,
        (hosts.length - WAVE.beyondHosts) / WAVE.oneIn,
    );
    const reconnected = ({ readings, learner }: HostState): boolean =>
        sentBetween(
            readings,
            probe.sentMs - WAVE.intervals * intervalMs,
            probe.sentMs + WAVE.intervals * intervalMs,
        ).some(
            (other) =>
                other.rating !== "on-time" &&
                fitsHandshake(learner, other.probe.elapsedMs),
        );
    return (
        fitsHandshake(host.learner, probe.elapsedMs) &&
        hosts.filter(reconnected).length >= waveSize
    );
}

function mayBeOwn({ probe }: Reading, { readings }: HostState): boolean {
    const behindAt = (index: number): boolean =>
        !!readings[index] && isBehind(readings[index]);
    let first = indexAt(readings, probe.sentMs);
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
    { hosts }: SharedPath,
): readonly Trial[] {
    const share = lostIn(trials).length / trials.length;
    if (!(share > BLIND.share)) return trials;
    const near = hosts.filter(
        ({ learner }) => (learner.baseline?.medianMs ?? 0) < BLIND.withinMs,
    );
    const counts = new Map(
        near.map(({ target }) => [target.id, { all: 0, spared: 0 }]),
    );
    for (const { reading, lost } of trials) {
        const count = counts.get(reading.probe.hostId);
        if (count) count.all++;
        if (count && !lost) count.spared++;
    }
    for (const [id, { spared, all }] of counts)
        if (surprise(spared, all, 1 - share) < BLIND.surprise)
            counts.delete(id);
    return trials.filter(({ reading }) => !counts.has(reading.probe.hostId));
}
