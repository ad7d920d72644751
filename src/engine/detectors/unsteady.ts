// Bursts of delay keep coming back.
import { countOf, sumOf } from "../figures";
import { burstWindowMs, extentOf, HOLD } from "../stream/bursts";
import { isLate, medianExcessMs, sentBetween } from "../stream/reading";
import { areHandshakes } from "../stream/renewals";
import type { Reading } from "../types";
import type { Detector } from "./detector";

/** A call's jitter buffer absorbs less. */
const EXCESS_MS = 100;
/** One or two bursts are no pattern. So this share of the time must be late without the longest, or without two. */
const LATE_SHARE = { withoutOne: 0.14, withoutTwo: 0.05 };
/** It is over after this long without a burst, and well after its own longest pause. */
const QUIET = { ms: 10_000, pauses: 1.5 };
/** How much likelier a late answer must be after a late one, in itself and in standard errors. */
const CLUSTERING = { least: 0.3, errors: 4 };

export const detectUnsteady: Detector = (stream, { held, sinceMs }) => {
    const { path, answers, line } = stream;
    const afterMs = sinceMs();
    const bursts = stream.bursts.filter(
        ({ startMs, late }) =>
            startMs > afterMs &&
            medianExcessMs(late) >= EXCESS_MS &&
            !(line.renewals.length > 0 && areHandshakes(late)),
    );
    const bySize = bursts.toSorted((a, b) => b.late.length - a.late.length);
    const hold = held ? HOLD : 1;
    const shareWithout = (longest: number): number =>
        (sumOf(bySize.slice(longest), ({ late }) => late.length) *
            path.stepMs) /
        burstWindowMs(path) /
        hold;
    if (
        shareWithout(1) < LATE_SHARE.withoutOne &&
        shareWithout(2) < LATE_SHARE.withoutTwo
    )
        return null;

    const pausesMs = bursts.map(
        ({ startMs }, index) => startMs - (bursts[index - 1]?.endMs ?? startMs),
    );
    const quietMs = path.horizonMs - (bursts.at(-1)?.endMs ?? 0);
    if (quietMs > Math.max(QUIET.ms, QUIET.pauses * Math.max(...pausesMs)))
        return null;

    // One long burst would lend its clustering to lost packets, or to a slow route.
    const longest = new Set(bySize[0]?.late);
    const since = sentBetween(answers, bursts[0]?.startMs ?? 0);
    if (!areClustered(since.filter((one) => !longest.has(one)))) return null;
    const extent = extentOf(bursts, path);
    if (!extent) return null;
    return { ...extent, kind: "unsteady", symptom: "unsteady", evidence: null };
};

/** Lost packets fall side by side too, but only as often as chance has it. */
function areClustered(answers: readonly Reading[]): boolean {
    const after = (late: boolean): number => {
        const followers = answers
            .slice(1)
            .filter((_, index) => isLate(answers[index] as Reading) === late);
        return countOf(followers, isLate) / followers.length;
    };
    const byChance = CLUSTERING.errors / Math.sqrt(answers.length);
    return after(true) - after(false) >= Math.max(CLUSTERING.least, byChance);
}
