// Lone probes are late by a retransmission, and this is spread over hosts and over time.
import {
    logLikelihood,
    median,
    quantile,
    QUARTILES,
    sum,
    surprise,
} from "../../model/figures/statistics";
import { operatorOf } from "../../model/operator";
import { LONG_LINE_MS, usualMs } from "../stream/baseline";
import { lossFigure } from "../stream/loss-estimate";
import { BLIND, lostIn } from "../stream/loss-trials";
import { hostsIn, sentMsOf, targetsIn } from "../stream/reading";
import { retransmissionsOf } from "../stream/retransmissions";
import { splitOdds } from "../stream/split-odds";
import type { RatedStream, Reading, SharedPath, Trial } from "../types";
import { type Detector, suspicionOf } from "./detector";

/** Shares of round trips: what any line loses, what calls begin to suffer from, and what no calm line comes near. */
const LOSS = { harmless: 0.003, lossy: 0.012, heavy: 0.03 };
/** A loss that has faded to less than this is no fault any more. */
const LEAST_PERCENT = 1;
/** The proof that each step takes; see surprise(). A calm line comes near light loss by chance, so that takes most. */
const SURPRISE = {
    suspected: 5,
    heavy: 9,
    light: 11,
    withoutOne: 5.5,
    over: 9,
};
/** A short list cannot be checked host by host. So under this share its loss takes more proof. */
const SHORT_LIST = { share: 0.12, surprise: 13 };
/** Loss is found at its unluckiest, so the rate that goes on is taken to be a little lower. */
const LASTING_SHARE = 0.85;
/** A few hosts may share an operator. So it takes a third of them, within these bounds. */
const HOSTS = { share: 3, least: 3, most: 12 };
/** The middle half of the losses must take this long, or they were one hiccup. */
const SPREAD_MS = 6000;

/**
 * From this many hosts on, the loss is weighed against only some of them having it. Below the first log-odds it is the
 * line's outright, and below the second if any of the delays fit a retransmission. Otherwise this share of them must.
 * Between the last two it stays unclear, until there have been so many losses that a route would have shown.
 */
const SPLIT = {
    hosts: 8,
    certainOdds: -15,
    clearOdds: -5,
    timedShare: 0.35,
    allOdds: -1.5,
    someOdds: 1,
    losses: 28,
};

const startOf = (trial: Trial | undefined): number => sentMsOf(trial?.reading);

export const detectLoss: Detector = (stream, { held, sinceMs }) => {
    const { path, line } = stream;
    const fromMs = sinceMs();
    const trials = stream.trials.filter(
        (trial) => startOf(trial) > fromMs && (held || !trial.doubtful),
    );
    const calm = line.background + LOSS.harmless;
    const onset = bestSuffix(trials, (lost, count) =>
        surprise(lost, count, calm),
    );
    const during = held
        ? trials.filter((trial) => startOf(trial) >= held.startMs)
        : trials.slice(onset.start);
    const lost = lostIn(during);
    const share = lost.length / during.length;
    if (!(share - line.background >= (held ? LOSS.harmless : LOSS.lossy)))
        return null;

    // It is over once a calm line explains the latest trials far better.
    const quiet = bestSuffix(
        during,
        (hits, count) =>
            logLikelihood(hits, count, calm) -
            logLikelihood(hits, count, LASTING_SHARE * share),
    );
    if (quiet.score > SURPRISE.over) return null;

    const certain = proofFor(share, path);
    const plain =
        held || (onset.score > certain && isSpread(during, calm, path));
    const reach = !plain
        ? "some"
        : held && !held.tentative
          ? "all"
          : reachOf(during, calm, stream);
    if (!held && reach === "some")
        return onset.score > SURPRISE.suspected && hostsIn(lost).size > 1
            ? suspicionOf([])
            : null;

    const lasted = quiet.start > 0 ? during.slice(0, quiet.start) : during;
    const figure = lossFigure(lasted, stream);
    if (held && !figure.atLeast && (figure.percent ?? Infinity) < LEAST_PERCENT)
        return null;
    return {
        kind: "loss",
        symptom: "lossy",
        hosts: targetsIn(lost, path.hosts),
        startMs: startOf(during[0]),
        endMs: startOf(lasted.at(-1)),
        size: share - line.background,
        tentative: reach !== "all",
        evidence: { watched: stream.hosts.length, ...figure },
    };
};

function proofFor(share: number, { hosts }: SharedPath): number {
    if (hosts.length < SPLIT.hosts && share < SHORT_LIST.share)
        return SHORT_LIST.surprise;
    return share < LOSS.heavy ? SURPRISE.light : SURPRISE.heavy;
}

/** Whether all hosts share the loss. A bad route, one cloud or some erratic servers may account for it instead. */
function reachOf(
    trials: readonly Trial[],
    calm: number,
    stream: RatedStream,
): "all" | "unclear" | "some" {
    const { hosts } = stream.path;
    if (hosts.length < SPLIT.hosts) return "all";
    const [trialsOf, lostOf] = [
        countByHost(trials.map(({ reading }) => reading)),
        countByHost(lostIn(trials)),
    ];
    const counts = hosts.map(({ target: { id }, learner }) => ({
        trials: trialsOf.get(id) ?? 0,
        lost: lostOf.get(id) ?? 0,
        chance: calm,
        sighted: (usualMs(learner) ?? 0) >= BLIND.withinMs,
    }));
    // The hosts that the path leaves out count here, since they are the worst hit.
    const timed = stream.hosts.map((host) =>
        retransmissionsOf(host, startOf(trials[0]), stream),
    );
    const [{ odds }, { odds: timedOdds }] = [
        splitOdds(counts),
        splitOdds(timed),
    ];
    // Slow servers can add up to as many late probes, but are not late by just the time of a retransmission.
    const fitting = sum(
        timed.map(({ lost, chance, trials }) => lost - chance * trials),
    );
    const [lost, splitting] = [
        lostIn(trials).length,
        Math.max(odds, timedOdds),
    ];
    const tripMs =
        median(hosts.map(({ learner }) => usualMs(learner) ?? 0)) ?? 0;
    const mayBeServers = fitting <= 0 && tripMs < LONG_LINE_MS;
    if (odds < (mayBeServers ? SPLIT.certainOdds : SPLIT.clearOdds))
        return "all";
    if (splitting >= SPLIT.someOdds || fitting < SPLIT.timedShare * lost)
        return "some";
    return splitting < SPLIT.allOdds || lost >= SPLIT.losses
        ? "all"
        : "unclear";
}

function isSpread(
    trials: readonly Trial[],
    calm: number,
    { hosts }: SharedPath,
): boolean {
    const lost = lostIn(trials);
    const timesMs = lost.map(sentMsOf);
    const middleHalfMs =
        (quantile(timesMs, QUARTILES.upper) ?? 0) -
        (quantile(timesMs, QUARTILES.lower) ?? 0);
    const ids = [...hostsIn(lost)];
    const [trialsOf, lostOf] = [
        countByHost(trials.map(({ reading }) => reading)),
        countByHost(lost),
    ];
    // The case must not rest on any one operator, or on one host where the list has few.
    const operators = hosts.map(({ target }) => operatorOf(target.url));
    const several = new Set(operators).size >= HOSTS.least;
    const groups = new Map<string, string[]>();
    hosts.forEach(({ target: { id } }, index) => {
        const key = several ? (operators[index] ?? id) : id;
        groups.set(key, [...(groups.get(key) ?? []), id]);
    });
    const without = (
        group: readonly string[],
        counts: Map<string, number>,
    ): number => sum(group.map((id) => counts.get(id) ?? 0));
    const holdsWithout = (group: readonly string[]): boolean =>
        surprise(
            lost.length - without(group, lostOf),
            trials.length - without(group, trialsOf),
            calm,
        ) > SURPRISE.withoutOne;
    const needed = Math.max(
        2,
        Math.min(HOSTS.least, hosts.length),
        Math.min(HOSTS.most, hosts.length / HOSTS.share),
    );
    return (
        ids.length >= needed &&
        middleHalfMs >= SPREAD_MS &&
        [...groups.values()].every(holdsWithout)
    );
}

function countByHost(readings: readonly Reading[]): Map<string, number> {
    const counts = new Map<string, number>();
    for (const { probe } of readings)
        counts.set(probe.hostId, (counts.get(probe.hostId) ?? 0) + 1);
    return counts;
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
