// A route is at fault when hosts of several operators suffer together while the rest are fine.
import { median, quantile } from "../../model/figures/statistics";
import { leastOf, medianOf } from "../figures";
import type { HostState, RatedStream, Stream } from "../types";
import { isLevelAgain } from "./level";
import { isAnswered, isTimed, sentMsOf } from "./reading";

/** Fewer may be one cloud and the services that it runs. */
const OPERATORS = 3;
/** The control: this many hosts must be fine, and this share of all. */
const FINE = { hosts: 2, share: 0.2 };
/** A host is further away by at least this, and by this many of the line's spreads. A fine one has moved by under this share of that. */
const SHIFT = { ms: 25, spreads: 3, fineShare: 0.33 };
/** Hosts that began within this of each other began together. */
const TOGETHER_MS = 20_000;
/** A host's answers are sought among this many times as many probes, which reaches further back than for a single service. */
const SOUGHT_AMONG = 3;
/** A smaller shift is a detour that nobody notices. */
export const LITTLE_SHIFT_MS = 100;

export const operatorsOf = (hosts: readonly HostState[]): number =>
    new Set(hosts.map(({ operator }) => operator)).size;

export const hostsOf = (all: readonly { host: HostState }[]): HostState[] =>
    all.map(({ host }) => host);

export const isRouteSplit = (
    hit: readonly HostState[],
    fine: number,
    { hosts }: Stream,
): boolean =>
    fine >= Math.max(FINE.hosts, FINE.share * hosts.length) &&
    operatorsOf(hit) >= OPERATORS;

interface Shift {
    readonly hit: readonly { host: HostState; addedMs: number }[];
    readonly fine: readonly HostState[];
    readonly addedMs: number;
    readonly startMs: number;
}

/** The hosts whose latest `count` answers were nearly all later than the line makes them, if they make a route. */
export function findShift(stream: RatedStream, count: number): Shift | null {
    const { hosts, levelMs, spreadMs, intervalMs } = stream;
    const seen = hosts.flatMap((host) => {
        const excessesMs = host.readings
            .slice(-SOUGHT_AMONG * count)
            .filter((one) => isTimed(one) || one.rating === "reconnected")
            .map(({ excessMs }) => excessMs - levelMs)
            .slice(-count);
        if (excessesMs.length < count || host.doubtful) return [];
        const addedMs = median(excessesMs) ?? 0;
        const leastMs = quantile(excessesMs, 1 / count) ?? 0;
        return isLevelAgain(addedMs, levelMs) ? [] : { host, addedMs, leastMs };
    });
    const noiseMs = Math.max(
        SHIFT.spreads * spreadMs,
        SHIFT.fineShare * levelMs,
    );
    const shifted = seen
        .filter(({ leastMs }) => leastMs >= Math.max(SHIFT.ms, noiseMs))
        .map((one) => {
            const { readings } = one.host;
            const before = readings.findLastIndex(
                (reading) =>
                    isAnswered(reading) &&
                    reading.excessMs - levelMs < one.leastMs / 2,
            );
            const first = readings[before + 1] ?? readings.at(-1);
            return { ...one, startMs: sentMsOf(first) };
        });
    const middleMs = medianOf(shifted, ({ startMs }) => startMs);
    const together = shifted.filter(
        ({ startMs }) =>
            Math.abs(startMs - middleMs) <= TOGETHER_MS + 2 * intervalMs,
    );
    const addedMs = medianOf(together, (one) => one.addedMs);
    const fine = seen.filter((one) => one.addedMs < SHIFT.fineShare * addedMs);
    const moved = hostsOf(together);
    if (!isRouteSplit(moved, fine.length, stream)) return null;
    // Noise keeps some that have moved as far from showing it in every answer.
    const hit = seen.filter(
        (one) =>
            moved.includes(one.host) ||
            (one.addedMs > addedMs / 2 && one.addedMs < 2 * addedMs),
    );
    const startMs = leastOf(together, (one) => one.startMs);
    return { hit, fine: hostsOf(fine), addedMs, startMs };
}
