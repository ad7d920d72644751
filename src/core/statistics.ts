import { latenciesOf, type Sample } from "./sample";

export function sum(values: readonly number[]): number {
    return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number | null {
    return values.length === 0 ? null : sum(values) / values.length;
}

export function median(values: readonly number[]): number | null {
    const sorted = new Float64Array(values).sort();
    const lower = sorted[(sorted.length - 1) >> 1];
    const upper = sorted[sorted.length >> 1];
    if (lower === undefined || upper === undefined) return null;
    return (lower + upper) / 2;
}

/** The mean absolute difference of consecutive replies, given in time order. */
export function jitter(latenciesMs: Iterable<number>): number | null {
    let previousMs: number | null = null;
    let totalMs = 0;
    let steps = 0;
    for (const latencyMs of latenciesMs) {
        if (previousMs !== null) {
            totalMs += Math.abs(latencyMs - previousMs);
            steps++;
        }
        previousMs = latencyMs;
    }
    return steps === 0 ? null : totalMs / steps;
}

export interface LatencySummary {
    readonly minMs: number;
    readonly medianMs: number;
    readonly p95Ms: number;
    readonly maxMs: number;
    readonly jitterMs: number | null;
}

export interface Summary {
    readonly count: number;
    readonly failed: number;
    /** Null when no probe was answered. */
    readonly latency: LatencySummary | null;
}

/** Sums up `count` probes whose replies, in time order, are `latenciesMs`. */
export function summarise(
    latenciesMs: readonly number[],
    count: number,
): Summary {
    return summariseSorted(
        new Float64Array(latenciesMs).sort(),
        count,
        jitter(latenciesMs),
        (latencyMs) => latencyMs,
    );
}

/** The same for replies that are already sorted, in any form that `toMs` can read. */
export function summariseSorted(
    sorted: ArrayLike<number>,
    count: number,
    jitterMs: number | null,
    toMs: (reply: number) => number,
): Summary {
    const { length } = sorted;
    if (length === 0) return { count, failed: count, latency: null };
    const at = (index: number): number => toMs(sorted[index] ?? 0);
    const latency = {
        minMs: at(0),
        medianMs: (at((length - 1) >> 1) + at(length >> 1)) / 2,
        p95Ms: at(Math.ceil(length * 0.95) - 1),
        maxMs: at(length - 1),
        jitterMs,
    };
    return { count, failed: count - length, latency };
}

export function summariseSamples(samples: readonly Sample[]): Summary {
    return summarise(latenciesOf(samples), samples.length);
}
