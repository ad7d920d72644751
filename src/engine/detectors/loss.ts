import {
    logLikelihood,
    quantile,
    surprise,
} from "../../model/figures/statistics";
import type { Trial } from "../stream/loss-trials";
import { hostsIn } from "../stream/reading";
import type { SharedPath } from "../stream/shared-path";
import type { Trouble } from "../../core/line/trouble";

/** Trials, and how many of them lost a packet, less those that slow servers explain. */
export interface LossTally {
    readonly trials: number;
    readonly lost: number;
}

/** Slow answers that look like a retransmission: the share assumed at first, and the most believed. */
export const FIRST_BACKGROUND = 0.005;
const MAX_BACKGROUND = 0.01;
/** The background is learned over about this many trials: half an hour by default. */
const BACKGROUND_TRIALS = 15_000;
const HARMLESS_LOSS = 0.003;
const LOSSY_SHARE = 0.012;
const HEAVY_SHARE = 0.03;
const SURPRISE = {
    suspected: 5,
    heavy: 9,
    light: 11,
    withoutOne: 5.5,
    over: 9,
};
const MIN_TRIALS = 300;

const lostIn = (trials: readonly Trial[]): Trial[] =>
    trials.filter(({ lost }) => lost);
const sentMsOf = (trial: Trial | undefined): number =>
    trial?.reading.probe.sentMs ?? 0;

/**
 * Probes that lost two packets are no trials, so the loss is the ratio of those
 * that lost one to those that lost none.
 */
export function tallyOf(
    trials: readonly Trial[],
    background: number,
): LossTally {
    const lost = lostIn(trials);
    const count =
        trials.length -
        lost.filter(({ reading }) => reading.mark === "late").length;
    return { trials: count, lost: lost.length - background * count };
}

export function addTallies(
    a: LossTally | null,
    b: LossTally | null,
): LossTally | null {
    return a && b
        ? { trials: a.trials + b.trials, lost: a.lost + b.lost }
        : (a ?? b);
}

/** Null where there is too little to go on. */
export function lossPercent(
    tally: LossTally | null | undefined,
): number | null {
    const { trials = 0, lost = 0 } = tally ?? {};
    return trials < MIN_TRIALS
        ? null
        : Math.round(1000 * Math.min(1, Math.max(0, lost / trials))) / 10;
}

export function learnBackground(
    background: number,
    { lost }: LossTally,
): number {
    return Math.min(MAX_BACKGROUND, background + lost / BACKGROUND_TRIALS);
}

/** Lone probes are late by a retransmission, and this is spread over hosts and over time. */
export function findLoss(
    path: SharedPath,
    all: readonly Trial[],
    background: number,
    heldSinceMs: number | null,
): Trouble | "suspected" | null {
    const trials =
        heldSinceMs === null ? all.filter(({ doubtful }) => !doubtful) : all;
    const calm = background + HARMLESS_LOSS;
    const onset = bestSuffix(trials, (lost, count) =>
        surprise(lost, count, calm),
    );
    const during =
        heldSinceMs === null
            ? trials.slice(onset.start)
            : trials.filter((trial) => sentMsOf(trial) >= heldSinceMs);
    const lost = lostIn(during);
    const share = lost.length / during.length;
    if (
        !(
            share - background >=
            (heldSinceMs === null ? LOSSY_SHARE : HARMLESS_LOSS)
        )
    )
        return null;

    // It is over once a calm line explains the latest trials far better.
    const quiet = bestSuffix(
        during,
        (hits, count) =>
            logLikelihood(hits, count, calm) -
            logLikelihood(hits, count, 0.85 * share),
    );
    if (quiet.score > SURPRISE.over) return null;
    // A calm line comes near light loss by chance, so that takes more proof.
    const certain = share < HEAVY_SHARE ? SURPRISE.light : SURPRISE.heavy;
    const ids = hostsIn(lost.map(({ reading }) => reading));
    if (
        heldSinceMs === null &&
        !(onset.score > certain && isSpread(during, calm, path))
    )
        return onset.score > SURPRISE.suspected && ids.size > 1
            ? "suspected"
            : null;
    const lasted = quiet.start > 0 ? during.slice(0, quiet.start) : during;
    return {
        symptom: "lossy",
        hosts: path.hosts
            .map(({ target }) => target)
            .filter(({ id }) => ids.has(id)),
        sinceMs: sentMsOf(during[0]),
        untilMs: sentMsOf(lasted.at(-1)),
        size: share - background,
    };
}

function isSpread(
    trials: readonly Trial[],
    calm: number,
    { hosts }: SharedPath,
): boolean {
    const lost = lostIn(trials);
    const timesMs = lost.map(sentMsOf);
    const middleHalfMs =
        (quantile(timesMs, 0.75) ?? 0) - (quantile(timesMs, 0.25) ?? 0);
    const ids = [...hostsIn(lost.map(({ reading }) => reading))];
    // The case must not rest on any one host.
    const holdsWithout = (id: string): boolean => {
        const others = trials.filter(
            ({ reading }) => reading.probe.hostId !== id,
        );
        return (
            surprise(lostIn(others).length, others.length, calm) >
            SURPRISE.withoutOne
        );
    };
    const needed = Math.max(
        2,
        Math.min(3, hosts.length),
        Math.min(12, hosts.length / 3),
    );
    return (
        ids.length >= needed && middleHalfMs >= 6000 && ids.every(holdsWithout)
    );
}

/** The latest run of trials that scores highest. A run starts where the outcome changes. */
function bestSuffix(
    trials: readonly Trial[],
    scoreOf: (lost: number, count: number) => number,
): { start: number; score: number } {
    let best = { start: trials.length, score: 0 };
    for (let start = trials.length - 1, lost = 0; start >= 0; start--) {
        if (trials[start]?.lost) lost++;
        if (trials[start]?.lost === trials[start - 1]?.lost) continue;
        const score = scoreOf(lost, trials.length - start);
        if (score > best.score) best = { start, score };
    }
    return best;
}
