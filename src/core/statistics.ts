import { latenciesOf, type Sample } from "./sample";

export function sum(values: readonly number[]): number {
    return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number | null {
    return values.length === 0 ? null : sum(values) / values.length;
}

export function median(values: readonly number[]): number | null {
    return medianOfSorted(new Float64Array(values).sort());
}

export function medianOfSorted(sorted: ArrayLike<number>): number | null {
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
    const sorted = new Float64Array(latenciesMs).sort();
    const medianMs = medianOfSorted(sorted);
    const failed = count - sorted.length;
    if (medianMs === null) return { count, failed, latency: null };
    const atRank = (rank: number): number => sorted[rank - 1] ?? medianMs;
    const latency = {
        minMs: atRank(1),
        medianMs,
        p95Ms: atRank(Math.ceil(sorted.length * 0.95)),
        maxMs: atRank(sorted.length),
        jitterMs: jitter(latenciesMs),
    };
    return { count, failed, latency };
}

export function summariseSamples(samples: readonly Sample[]): Summary {
    return summarise(latenciesOf(samples), samples.length);
}
