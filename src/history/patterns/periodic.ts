// Finds events that follow each other at a fixed period. Any two of them propose one, and the later beats
// give it a likelihood ratio. The control is the same events at shuffled times, as dense as they were just then.

import { LEAST_BEATS } from "../../model/pattern";
import { shuffleSource } from "./shuffle";

export interface Beat {
    readonly periodMs: number;
    /** The indexes of the events that keep it. */
    readonly members: readonly number[];
}

/** So many other events may lie between the two that propose a period. */
const BETWEEN = 7;
/** A beat may be off by the events' resolution, or by this share of the period. */
const DRIFT = 0.02;
/** How often a true beat is on time, off by one step to a given side, and missing. */
const TRUE = { onTime: 0.7, off: 0.1, missing: 0.1 };
const ON_TIME_SHARE = 0.55;
const MISSES_IN_ROW = 2;
const MISSING_SHARE = 1 / 3;
const SHUFFLES = 999;
/** Up to so many events, one shuffle may do as well: four true beats can prove no more. */
const FEW_EVENTS = 6;
/** Chance gives a likelihood ratio of x less than once in x tries, so no shuffle reaches this ratio per try. */
const BEYOND_CHANCE = 10_000;
/** One event in so many keeps its time in a shuffle, and with it the bursts and the gaps in measuring. */
const PINNED_EVERY = 8;
const MAX_EVENTS = 5000;

/** `timesMs` is in order. Gives the best beat with a period in the given range, if it beats chance. */
export function findBeat(
    timesMs: readonly number[],
    resolutionMs: number,
    periodsMs: readonly [number, number],
): Beat | null {
    const { beat, weight, tries } = bestBeat(timesMs, resolutionMs, periodsMs);
    if (!beat) return null;
    if (weight > Math.log(tries * BEYOND_CHANCE)) return beat;
    const random = shuffleSource();
    let allowed = Number(timesMs.length <= FEW_EVENTS);
    for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
        const chance = bestBeat(
            shuffled(timesMs, random),
            resolutionMs,
            periodsMs,
        );
        if (chance.weight >= weight && allowed-- === 0) return null;
    }
    return beat;
}

/** The same without the control. It is quick, and gives a beat wherever `findBeat` would. */
export const likelyBeat: typeof findBeat = (...given) =>
    bestBeat(...given).beat;

const shuffled = (
    timesMs: readonly number[],
    random: () => number,
): Float64Array =>
    Float64Array.from(timesMs, (timeMs, index) => {
        const pinned = index - (index % PINNED_EVERY);
        const next = Math.min(pinned + PINNED_EVERY, timesMs.length - 1);
        const [fromMs = 0, toMs = 0] = [timesMs[pinned], timesMs[next]];
        return index === pinned || index === next
            ? timeMs
            : fromMs + random() * (toMs - fromMs);
    }).sort();

function bestBeat(
    timesMs: ArrayLike<number>,
    resolutionMs: number,
    [leastMs, mostMs]: readonly [number, number],
): { beat: Beat | null; weight: number; tries: number } {
    const followed = new Set<number>();
    const pair = (from: number, to: number): number =>
        from * timesMs.length + to;
    let [tries, bestWeight, best] = [0, 0, null as Beat | null];
    for (
        let first = Math.max(0, timesMs.length - MAX_EVENTS);
        first < timesMs.length - 2;
        first++
    )
        for (
            let second = first + 1;
            second <= first + 1 + BETWEEN && second < timesMs.length - 1;
            second++
        ) {
            const gapMs = (timesMs[second] ?? 0) - (timesMs[first] ?? 0);
            if (gapMs < Math.max(leastMs, 2 * resolutionMs) || gapMs > mostMs)
                continue;
            tries++;
            if (followed.has(pair(first, second))) continue;
            const { weight, ...beat } = follow(
                timesMs,
                first,
                second,
                resolutionMs,
            );
            if (beat.members.length < LEAST_BEATS || weight <= 0) continue;
            beat.members.reduce(
                (from, to) => (followed.add(pair(from, to)), to),
            );
            if (weight > bestWeight) [bestWeight, best] = [weight, beat];
        }
    // Among so many tries, chance alone gives a ratio of about their number.
    const beat = bestWeight < Math.log(tries) ? null : best;
    return { beat, weight: bestWeight, tries };
}

/** `weight` is the logarithm of the likelihood ratio. */
function follow(
    timesMs: ArrayLike<number>,
    first: number,
    second: number,
    resolutionMs: number,
): Beat & { weight: number } {
    const at = (index: number): number => timesMs[index] ?? Infinity;
    const members = [first, second];
    const seen = { onTime: 0, off: 0, missing: 0 };
    let [last, beats, periodMs] = [second, 1, at(second) - at(first)];
    const stepMs = Math.max(resolutionMs, DRIFT * periodMs);
    for (let ahead = 1, next = last + 1; ahead <= MISSES_IN_ROW; ahead++) {
        const offMs = (index: number): number =>
            Math.abs(at(index) - at(last) - ahead * periodMs);
        while (offMs(next + 1) < offMs(next)) next++;
        if (offMs(next) > 1.05 * stepMs) continue;
        seen[offMs(next) <= ON_TIME_SHARE * stepMs ? "onTime" : "off"]++;
        seen.missing += ahead - 1;
        beats += ahead;
        periodMs = (at(next) - at(first)) / beats;
        members.push((last = next++));
        ahead = 0;
    }
    const chance = Math.min(
        1,
        ((last - first) * stepMs) / (at(last) - at(first)),
    );
    const weight =
        seen.onTime * Math.log(TRUE.onTime / chance) +
        seen.off * Math.log(TRUE.off / chance) +
        seen.missing * Math.log(TRUE.missing);
    // A longer period and one stray event would pass for half of it, with every other beat missing.
    const full = seen.missing < MISSING_SHARE * members.length;
    return { periodMs, members, weight: full ? weight : 0 };
}
