import type { Probe } from "../../core/line/probe";

export type Mark =
    /** Too early to say, or there is no baseline to compare with. */
    | "unjudged"
    | "on-time"
    | "late"
    /** Overdue, and not answered so far. */
    | "missing"
    | "refused"
    /** Late by as much as a new connection takes, on a host that seldom is. */
    | "reconnected"
    /** It met a drop or a DNS fault, or its connection was still recovering from one. */
    | "caught";

/** A probe, and how it compares with its own host's baseline. */
export interface Reading {
    probe: Probe;
    mark: Mark;
    /** Its time less the baseline. For a missing probe, at least this. */
    excessMs: number;
    /** Late by just what a Linux sender waits before it sends a packet again. */
    resent: boolean;
    /** How many answers were late in the burst that it met, if it met one. */
    burstSize: number;
    /** It took another path than the baseline describes. */
    otherPath?: boolean;
}

export const isBehind = ({ mark }: Reading): boolean =>
    mark === "late" || mark === "missing";

export const isUnanswered = ({ mark }: Reading): boolean =>
    mark === "missing" || mark === "refused";

/** The index of the first reading sent at or after `timeMs`, in a list in time order. */
export function indexAt(readings: readonly Reading[], timeMs: number): number {
    let [low, high] = [0, readings.length];
    while (low < high) {
        const middle = (low + high) >> 1;
        if ((readings[middle]?.probe.sentMs ?? 0) < timeMs) low = middle + 1;
        else high = middle;
    }
    return low;
}

export function sentBetween(
    readings: readonly Reading[],
    fromMs: number,
    toMs = Infinity,
): Reading[] {
    return readings.slice(indexAt(readings, fromMs), indexAt(readings, toMs));
}

export function hostsIn(readings: readonly Reading[]): Set<string> {
    return new Set(readings.map(({ probe }) => probe.hostId));
}
