// The recent samples of the internet hosts, in the form that the verdict's rules read.
import { baselineOf, slowMarginMs, type Baseline } from "./baseline";
import { CONFIG, type Timing } from "../config";
import type { HostState } from "../host-state";
import type { Symptom } from "../incidents/incident";
import { newestWhile } from "../ring-buffer";
import { failed, latenciesOf, type TimedSample } from "../sample";
import { median } from "../statistics";
import type { Series } from "../target";

export interface HostEvidence {
    readonly series: Series;
    /** Oldest first, and never empty. */
    readonly samples: readonly TimedSample[];
    /** How many of the latest samples failed in a row. */
    readonly streak: number;
    readonly baseline: Baseline | null;
    /** So near the timeout on a good day that a timeout means nothing. */
    readonly marginal: boolean;
}

export interface Evidence {
    readonly hosts: readonly HostEvidence[];
    /** No host has answered yet, so all are counted, for want of better. */
    readonly noneReached: boolean;
    readonly timeMs: number;
    readonly intervalMs: number;
    /** Rounds per 2 s, at least 1: short intervals must not shorten "sustained". */
    readonly pace: number;
}

/** Something wrong with some hosts, before anyone is blamed. */
export interface Trouble {
    readonly symptom: Symptom;
    readonly hosts: readonly HostEvidence[];
    readonly sinceMs: number;
    readonly untilMs: number;
    /** The failed share if lossy, the added milliseconds if slow, else 1. */
    readonly size: number;
}

const WINDOW_ROUNDS = 14;

/** Looks no further back than `sinceMs`, when measuring last started. */
export function gatherEvidence(
    internet: readonly HostState[],
    timing: Timing,
    timeMs: number,
    sinceMs: number,
): Evidence {
    const { intervalMs, timeoutMs } = timing;
    const pace = Math.max(1, Math.round(CONFIG.intervalMs / intervalMs));
    const fromMs = Math.max(
        sinceMs,
        timeMs - (WINDOW_ROUNDS * pace - 0.5) * intervalMs,
    );
    const all: HostEvidence[] = [];
    const reached: HostEvidence[] = [];
    for (const host of internet) {
        const samples = newestWhile(
            host.samples,
            (sample) => sample.timeMs >= fromMs,
        );
        if (samples.length === 0) continue;
        const { baseline, blockMs } = host.learner;
        const typical = baseline ?? baselineOf(blockMs);
        const evidence = {
            series: host.target,
            samples,
            streak:
                samples.length -
                1 -
                samples.findLastIndex((sample) => !failed(sample)),
            baseline,
            marginal:
                !!typical &&
                typical.medianMs +
                    Math.max(10 * typical.spreadMs, 0.1 * timeoutMs) >
                    timeoutMs,
        };
        all.push(evidence);
        if (typical && samples.at(-1)?.status !== "unreached")
            reached.push(evidence);
    }
    const noneReached = reached.length === 0;
    return {
        hosts: noneReached ? all : reached,
        noneReached,
        timeMs,
        intervalMs,
        pace,
    };
}

/** More than "a few": every host, or most of them and at least three. */
export function isBroad(count: number, total: number): boolean {
    return count >= 2 && (count === total || (count >= 3 && count * 2 > total));
}

export function streakStartMs({ samples, streak }: HostEvidence): number {
    return samples.at(-streak)?.timeMs ?? 0;
}

export function isSlowSample(sample: TimedSample, baseline: Baseline): boolean {
    return (
        sample.status === "ok" &&
        sample.latencyMs > baseline.medianMs + slowMarginMs(baseline)
    );
}

/** How far the replies' median lies above the baseline. Null without replies. */
export function excessMs(
    samples: readonly TimedSample[],
    baseline: Baseline,
): number | null {
    const medianMs = median(latenciesOf(samples));
    return medianMs === null ? null : medianMs - baseline.medianMs;
}

export interface RoundTally {
    readonly timeMs: number;
    bad: number;
    total: number;
}

/**
 * The run of rounds in which bad samples most exceed `normalShare`. It places a
 * fault's start and end without being drawn out by a stray bad sample.
 */
export function worstStretch(
    marks: readonly { timeMs: number; bad: boolean }[],
    normalShare: number,
): RoundTally[] {
    const byTime = new Map<number, RoundTally>();
    for (const { timeMs, bad } of marks) {
        const tally = byTime.get(timeMs) ?? { timeMs, bad: 0, total: 0 };
        byTime.set(timeMs, tally);
        tally.total++;
        if (bad) tally.bad++;
    }
    const rounds = [...byTime.values()].sort((a, b) => a.timeMs - b.timeMs);
    let best = { score: 0, start: 0, end: 0 };
    let [score, start] = [0, 0];
    rounds.forEach(({ bad, total }, index) => {
        if (score <= 0) [score, start] = [0, index];
        score += bad - normalShare * total;
        if (score > best.score) best = { score, start, end: index + 1 };
    });
    return rounds.slice(best.start, best.end);
}

export function spanOf(
    stretch: readonly { timeMs: number }[],
    intervalMs: number,
): Pick<Trouble, "sinceMs" | "untilMs"> {
    return {
        sinceMs: stretch[0]?.timeMs ?? 0,
        untilMs: (stretch.at(-1)?.timeMs ?? 0) + intervalMs,
    };
}
