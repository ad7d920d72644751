// TCP and QUIC send a lost packet again, so a probe that meets one succeeds a
// little later, alone. Each probe whose neighbours met no queue is one trial.
import type { HostState } from "../state/host-state";
import { surprise } from "../../model/figures/statistics";
import { fitsHandshake, type Baseline } from "./baseline";
import { indexAt, isBehind, sentBetween, type Reading } from "./reading";
import { LOSS_BURST_PROBES } from "./bursts";
import type { SharedPath } from "./shared-path";

export interface Trial {
    readonly reading: Reading;
    readonly lost: boolean;
    /** It may have been one of several hosts that renewed their connections together. */
    readonly doubtful?: boolean;
}

/** A host that is behind this many times running has trouble of its own. */
const OWN_RUN = 4;
const BLIND_WITHIN_MS = 70;
const BLIND_SURPRISE = 3;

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
        Math.max(0.75 * medianMs + 50, Math.min(13 * spreadMs, medianMs + 150)),
        2 * medianMs + 350 + 10 * spreadMs,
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
        if (reading.mark === "missing") trials.push({ reading, lost: true });
        else if (delayMs < minMs) trials.push({ reading, lost: false });
        else if (delayMs <= maxMs)
            trials.push({
                reading,
                lost: true,
                doubtful: inWave(reading, host, path),
            });
    }
    return trials;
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
    // On a long list, loss alone makes a few hosts look so at any moment.
    const waveSize = Math.max(3, (hosts.length - 10) / 4);
    const reconnected = ({ readings, learner }: HostState): boolean =>
        sentBetween(
            readings,
            probe.sentMs - 1.5 * intervalMs,
            probe.sentMs + 1.5 * intervalMs,
        ).some(
            (other) =>
                other.mark !== "on-time" &&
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
    const share = trials.filter(({ lost }) => lost).length / trials.length;
    if (!(share > 0.015)) return trials;
    const near = hosts.filter(
        ({ learner }) => (learner.baseline?.medianMs ?? 0) < BLIND_WITHIN_MS,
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
        if (surprise(spared, all, 1 - share) < BLIND_SURPRISE)
            counts.delete(id);
    return trials.filter(({ reading }) => !counts.has(reading.probe.hostId));
}
