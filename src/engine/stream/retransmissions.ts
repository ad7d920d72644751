// A slow server is late by any time, and a lost packet by one of a few.
import { countOf } from "../figures";
import type { HostState, Reading, SettledStream, Stream } from "../types";
import { tripMs } from "./baseline";
import { LOSS_BURST_PROBES } from "./bursts";
import { answerMs, isTimed, medianExcessMs, sentBetween } from "./reading";
import type { LossCount } from "./split-odds";

/** The waits before a packet is sent again: Linux's beyond a round trip, Windows' at the least, and QUIC's. */
export const WAIT_MS = { linux: 205, windows: 300, quic: 30 };
/** Windows and QUIC wait at least this many round trips. */
const WAIT_TRIPS = 1.5;
/** How closely a delay must match one, and how far that must lie above the line's noise. */
const FIT = { ms: 14, ofTrip: 0.08, spreads: 2.5, clearSpreads: 10 };
/** A sound host matches this often by chance. Its other answers that are this late are taken to spread over this much time. Less is the line's noise. */
const CHANCE = { always: 0.005, fromMs: 150, overMs: 450, mostOfLate: 1.5 };

/** A packet that is lost twice takes three waits. So an answer this late is not put down to a slow server. */
const TWICE = { waits: 2.5, leastMs: 1000 };
/** A delay is the line's if this many probes within so many steps had half of it too. */
const NEIGHBOURS = { steps: 2.5, delayed: 3 };

export interface Retransmissions extends LossCount {
    readonly host: HostState;
    readonly sentMs: readonly number[];
}

/** A spike that is too small to make a burst can still last just one wait, for hosts at the right distance. */
function isShared(reading: Reading, { readings, stepMs }: Stream): boolean {
    const { sentMs, excessMs } = reading;
    const reachMs = NEIGHBOURS.steps * stepMs;
    const delayed = countOf(
        sentBetween(readings, sentMs - reachMs, sentMs + reachMs),
        (other) => other !== reading && other.excessMs > excessMs / 2,
    );
    return delayed >= NEIGHBOURS.delayed;
}

/** A probe that leaves while the last is still out waits behind it, or pays for a new connection. */
const overlaps = ({ sentMs }: Reading, last?: Reading): boolean =>
    !!last && answerMs(last) > sentMs;

/** The probes since `fromMs` that were later than the host's others by just such a wait. */
export function retransmissionsOf(
    host: HostState,
    fromMs: number,
    stream: SettledStream,
): Retransmissions {
    const { spreadMs } = stream;
    const usualMs = tripMs(host);
    const withinMs = FIT.ms + FIT.ofTrip * usualMs + FIT.spreads * spreadMs;
    const quicMs = Math.max(WAIT_TRIPS * usualMs, usualMs + WAIT_MS.quic);
    const sighted = quicMs - withinMs > FIT.clearSpreads * spreadMs;
    const windowsMs = Math.max(WAIT_MS.windows, WAIT_TRIPS * usualMs);
    const waitsMs = [
        usualMs + WAIT_MS.linux,
        windowsMs,
        ...(sighted ? [quicMs] : []),
    ];
    const latestMs = Math.max(
        TWICE.leastMs,
        TWICE.waits * Math.max(...waitsMs),
    );

    const alwaysOverlaps = 2 * usualMs >= stream.intervalMs;
    const trials = sentBetween(host.readings, fromMs, stream.horizonMs).filter(
        (reading, index, all) =>
            isTimed(reading) &&
            reading.burstSize <= LOSS_BURST_PROBES &&
            (alwaysOverlaps || !overlaps(reading, all[index - 1])),
    );
    const levelMs = Math.max(0, medianExcessMs(trials));
    const sentMs: number[] = [];
    let otherwise = 0;
    trials.forEach((reading, index) => {
        const delayMs = reading.excessMs - levelMs;
        // A host that has become slower stays so.
        const over =
            (trials[index + 1]?.excessMs ?? Infinity) - levelMs < 2 * withinMs;
        if (!waitsMs.some((waitMs) => Math.abs(delayMs - waitMs) < withinMs))
            otherwise += Number(delayMs > CHANCE.fromMs && delayMs < latestMs);
        else if (over && !isShared(reading, stream))
            sentMs.push(reading.sentMs);
    });
    const fitting = (2 * withinMs * waitsMs.length) / CHANCE.overMs;
    const byChance = Math.min(CHANCE.mostOfLate, fitting) * otherwise;
    const [count, lost] = [trials.length, sentMs.length];
    const chance = Math.min(
        1 / 2,
        CHANCE.always + byChance / (count + otherwise + 1),
    );
    return { host, trials: count, lost, sentMs, sighted, chance };
}
