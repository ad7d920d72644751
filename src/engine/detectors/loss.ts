// Lone probes are late by a retransmission, and this is spread over hosts and over time.
import {
    logLikelihood,
    QUARTILES,
    surprise,
} from "../../model/figures/statistics";
import { medianOf, quantileOf, sumOf } from "../figures";
import { LONG_LINE_MS, tripMs } from "../stream/baseline";
import { lossFigure } from "../stream/loss-estimate";
import { countByHost, isNear, lostIn } from "../stream/loss-trials";
import { hostsIn, sentMsOf, targetsIn } from "../stream/reading";
import { retransmissionsOf } from "../stream/retransmissions";
import { operatorsOf } from "../stream/route";
import { splitOdds } from "../stream/split-odds";
import type { RatedStream, Stream, Trial } from "../types";
import { type Detector, suspicionOf } from "./detector";

type Trials = readonly Trial[];
type Reach = "all" | "unclear" | "some";

/** Shares of round trips: what any line loses, what calls begin to suffer from, and what no calm line comes near. */
const LOSS = { harmless: 0.003, lossy: 0.012, heavy: 0.03 };
/** A loss that has faded to less than this is no fault any more. */
const LEAST_PERCENT = 1;
/** The proof that each step takes; see surprise(). A calm line comes near light loss by chance, so that takes most. */
const PROOF = { suspected: 5, heavy: 9, light: 11, withoutOne: 5.5, over: 9 };
/** A short list cannot be checked host by host. So under this share its loss takes more proof. */
const SHORT_LIST = { share: 0.12, surprise: 13 };
/** Loss is found at its unluckiest, so the rate that goes on is taken to be a little lower. */
const LASTING_SHARE = 0.85;
/** A few hosts may share an operator. So it takes a third of them, within these bounds. */
const HOSTS = { share: 3, least: 3, most: 12 };
/** The middle half of the losses must take this long, or they were one hiccup. */
const SPREAD_MS = 6000;

/** From this many hosts on, the loss is weighed against only some of them having it. After this many losses, a route would have shown. */
const SPLIT = { hosts: 8, timedShare: 0.35, losses: 28 };
/**
 * Below the first log-odds it is the line's outright, and below the second if any of the delays fit a
 * retransmission. Otherwise `timedShare` of them must. Between the last two it stays unclear.
 */
const ODDS = { certain: -15, clear: -5, all: -1.5, some: 1 };

const startOf = (trial: Trial | undefined): number => sentMsOf(trial?.reading);

export const detectLoss: Detector = (stream, { held, sinceMs }) => {
    const { path, line } = stream;
    const fromMs = sinceMs();
    const trials = stream.trials.filter(
        (trial) => startOf(trial) > fromMs && (held || !trial.doubtful),
    );
    const calm = line.background + LOSS.harmless;
    const onset = bestSuffix(trials, (lost, all) => surprise(lost, all, calm));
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
    if (quiet.score > PROOF.over) return null;

    const proven = onset.score > proofFor(share, path);
    let reach: Reach = held && !held.tentative ? "all" : "some";
    if (held ? held.tentative : proven && isSpread(during, calm, path))
        reach = reachOf(during, calm, stream);
    const suspected = onset.score > PROOF.suspected && hostsIn(lost).size > 1;
    if (!held && reach === "some") return suspected ? suspicionOf([]) : null;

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

function proofFor(share: number, { hosts }: Stream): number {
    if (hosts.length < SPLIT.hosts && share < SHORT_LIST.share)
        return SHORT_LIST.surprise;
    return share < LOSS.heavy ? PROOF.light : PROOF.heavy;
}

/** Whether all hosts share the loss. A bad route, one cloud or some erratic servers may account for it instead. */
function reachOf(trials: Trials, calm: number, stream: RatedStream): Reach {
    const { hosts } = stream.path;
    if (hosts.length < SPLIT.hosts) return "all";
    const countFor = countByHost(trials);
    const counts = hosts.map((host) => ({
        ...countFor(host),
        chance: calm,
        sighted: !isNear(host),
    }));
    // The hosts that the path leaves out count here, since they are the worst hit.
    const fromMs = startOf(trials[0]);
    const timed = stream.hosts.map((host) =>
        retransmissionsOf(host, fromMs, stream),
    );
    // Slow servers can add up to as many late probes, but are not late by just the time of a retransmission.
    const fitting = sumOf(timed, (one) => one.lost - one.chance * one.trials);
    const mayBeServers = fitting <= 0 && medianOf(hosts, tripMs) < LONG_LINE_MS;
    const { odds } = splitOdds(counts);
    if (odds < (mayBeServers ? ODDS.certain : ODDS.clear)) return "all";
    const lost = lostIn(trials).length;
    const split = Math.max(odds, splitOdds(timed).odds);
    if (split >= ODDS.some || fitting < SPLIT.timedShare * lost) return "some";
    return split < ODDS.all || lost >= SPLIT.losses ? "all" : "unclear";
}

function isSpread(trials: Trials, calm: number, { hosts }: Stream): boolean {
    const lost = lostIn(trials);
    const middleHalfMs =
        quantileOf(lost, QUARTILES.upper, sentMsOf) -
        quantileOf(lost, QUARTILES.lower, sentMsOf);
    const third = Math.min(HOSTS.most, hosts.length / HOSTS.share);
    const needed = Math.max(2, Math.min(HOSTS.least, hosts.length), third);
    if (hostsIn(lost).size < needed || middleHalfMs < SPREAD_MS) return false;

    // The case must not rest on any one operator, or on one host where the list has few.
    const several = operatorsOf(hosts) >= HOSTS.least;
    const countFor = countByHost(trials);
    const rest = new Map<string, [lost: number, trials: number]>();
    for (const host of hosts) {
        const key = several ? host.operator : host.target.id;
        const [hits, count] = rest.get(key) ?? [lost.length, trials.length];
        const own = countFor(host);
        rest.set(key, [hits - own.lost, count - own.trials]);
    }
    return [...rest.values()].every(
        ([hits, count]) => surprise(hits, count, calm) > PROOF.withoutOne,
    );
}

/** The latest run of trials that scores highest. A run starts where the outcome changes. */
function bestSuffix(
    trials: Trials,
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
