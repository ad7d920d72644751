// One host has trouble of its own, judged by those of its probes that the line did not hold up.

import { CONFIG } from "../../model/config";
import type { Fault } from "../../model/fault";
import { sum, surprise } from "../../model/figures/statistics";
import { DAY_MS } from "../../model/span";
import { countOf } from "../figures";
import { LONG_LINE_MS, slowMarginMs, tripMs } from "../stream/baseline";
import { isLevelAgain } from "../stream/level";
import { lastDropMs } from "../stream/line-state";
import { LEAST_DELAY } from "../stream/loss-trials";
import {
    isAlive,
    isAnswered,
    isLate,
    isUnanswered,
    medianExcessMs,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import type { RatedStream, Reading, Stream, Suspect } from "../types";
import { type Detector, type Extent, silentRun } from "./detector";

/** The others are counted once all hosts' faults are known. */
const evidence = { others: 0, mixed: false };

const perHost =
    (
        detect: (
            one: Suspect,
            all: RatedStream,
            held: boolean,
        ) => Extent | null,
    ): Detector =>
    (stream, { sinceMs, holds }) =>
        stream.suspects.flatMap((suspect): Fault | [] => {
            const { host } = suspect;
            const own = sentBetween(suspect.own, sinceMs(host));
            const found = detect({ ...suspect, own }, stream, holds(host));
            if (!found) return [];
            const named = { hosts: [host.target], evidence };
            return { ...found, ...named, kind: "service", cause: "service" };
        });

/** Loss can stall a connection until the browser gives it up, after about 20 s. Only a silence well past that is sure to be no loss. */
const STREAK = { least: CONFIG.downStreak, longLine: 5, sure: 16 };
/** This soon after a drop, each of the browser's six connections to a host can be a dead one. */
const AFTER_DROP = { ms: 20_000, streak: 7 };
/** About one in seven weeks, by the line's losses alone. */
const FALSE_INCIDENTS_A_DAY = 0.02;
/** Where the line makes probes late, it is taken to stall this share of as many. */
const LATE_TO_LOST = 0.5;
/** Failures of the line that have only just begun show in this many probes of each host. */
const LATEST_PROBES = 4;
/** The round trips within which a packet that was lost twice arrives. */
const TWICE_LOST_TRIPS = 6.5;

/** It leaves more probes in a row unanswered than the line's own losses would. */
export const detectServiceDown = perHost(
    ({ host, own, background }, stream) => {
        const { hosts, nowMs, timeoutMs, intervalMs, levelMs, stepMs } = stream;
        // An answer that the line held up is not the host's own, but it ends the streak.
        const lastGood = own.findLastIndex((reading) => !isUnanswered(reading));
        const streak = Math.min(
            silentRun(host).length,
            own.length - 1 - lastGood,
        );
        const usualMs = tripMs(host);
        if (streak < STREAK[usualMs >= LONG_LINE_MS ? "longLine" : "least"])
            return null;
        // The line's own delay can put a far host out of reach.
        if (timeoutMs > usualMs && levelMs > timeoutMs - usualMs) return null;

        const tentative = streak < STREAK.sure;
        const stalled = Math.max(
            background.unanswered,
            latestFailureShare(stream),
        );
        const chance = Math.max(stalled, LATE_TO_LOST * background.late);
        const falseADay = (chance ** streak * DAY_MS) / stepMs;
        if (tentative && falseADay >= FALSE_INCIDENTS_A_DAY) return null;
        const startMs = sentMsOf(own.at(-streak));
        const droppedMs = lastDropMs(stream.line);
        const soon = startMs > droppedMs && startMs < droppedMs + AFTER_DROP.ms;
        if (soon && streak < AFTER_DROP.streak) return null;
        const patienceMs = Math.max(2 * timeoutMs, TWICE_LOST_TRIPS * usualMs);
        if (nowMs - startMs < patienceMs) return null;
        // If no other host has answered since, a drop is about to be named.
        const secondMs = sentMsOf(own.at(1 - streak));
        const control = hosts.some((one) =>
            sentBetween(one.readings, secondMs).some(isAnswered),
        );
        if (hosts.length > 1 && !control) return null;
        const endMs = sentMsOf(own.at(-1)) + intervalMs;
        return { symptom: "down", tentative, startMs, endMs, size: 1 };
    },
);

/** Only failures that an answer followed count, and only on several hosts: the rest may be services going down. */
function latestFailureShare({ hosts }: Stream): number {
    const passing = hosts.map(({ readings }) => {
        const latest = readings.slice(-LATEST_PROBES);
        const followed = latest.slice(0, latest.findLastIndex(isAnswered) + 1);
        return countOf(followed, isUnanswered);
    });
    const several = countOf(passing, Boolean) > 1;
    return several ? sum(passing) / (LATEST_PROBES * hosts.length) : 0;
}

/** At the default interval. A quicker one takes more, so that it is about as long. */
const SLOW_PROBES = 13;
/** All but one of them. An erratic server does not get there by chance. */
const SLOW_SHARE = 0.9;

/** Nearly all of its answers are much later than its baseline. */
export const detectServiceSlow = perHost(({ host, own }, stream, held) => {
    const { intervalMs, levelMs, nowMs } = stream;
    if (!host.baseline || host.doubtful || !isAlive(host)) return null;
    const marginMs = slowMarginMs(host.baseline);
    const count =
        SLOW_PROBES * Math.max(1, Math.round(CONFIG.intervalMs / intervalMs));
    // Answers from before a long silence say nothing of now.
    const fromMs = held ? -Infinity : nowMs - 2 * count * intervalMs;
    const slow = sentBetween(own, fromMs)
        .filter(({ rating }) => rating !== "missing")
        .slice(-count)
        .filter((one) => isLate(one) && one.excessMs - levelMs > marginMs);
    const size = medianExcessMs(slow) - levelMs;
    if (slow.length < SLOW_SHARE * count || isLevelAgain(size, levelMs))
        return null;
    const endMs = sentMsOf(slow.at(-1)) + intervalMs;
    return { symptom: "slow", startMs: sentMsOf(slow[0]), endMs, size };
});

/** Even a sound server may be late, or fail, this often. */
const TOLERATED = { late: 0.23, unanswered: 0.02 };
/** A host that has been punctual is allowed less: this much more than its record, which starts at one in five. */
const OWN_RECORD = { margin: 0.04, factor: 1.3, priorProbes: 5 };
/** The share of bad probes that a user notices, and the proof that it takes; see surprise(). */
const LOSSY = { share: 0.28, surprise: 10, heldSurprise: 6 };
/** A longer run of bad probes is an outage or a slowdown, and counts as this many. */
const LONGEST_RUN = 3;
/** Fewer separate runs are no pattern. */
const LEAST_RUNS = 3;

/** Far more of its probes are late or unanswered than of the others', with good ones between. */
export const detectServiceLossy = perHost((suspect, stream, held) => {
    const { host, own, background } = suspect;
    // On a long line, a delay that is too short for a lost packet is noise.
    const leastMs = LEAST_DELAY.trips * tripMs(host);
    const isBad = (one: Reading): boolean =>
        isLate(one)
            ? one.excessMs - stream.levelMs >= leastMs
            : one.rating !== "on-time";
    const endMs = sentMsOf(own.findLast(isBad)) + stream.intervalMs;
    const failing = TOLERATED.unanswered + 2 * background.unanswered;

    let found: Extent | null = null;
    let best = held ? LOSSY.heldSurprise : LOSSY.surprise;
    let [count, bad, unanswered, run, runs] = [0, 0, 0, 0, 0];
    let [earlier, earlierBad] = [own.length, countOf(own, isBad)];
    for (const reading of own.toReversed()) {
        earlier--;
        if (isBad(reading)) earlierBad--;
        run = isBad(reading) ? run + 1 : 0;
        if (run > LONGEST_RUN) continue;
        count++;
        if (run === 0) continue;
        bad++;
        if (isUnanswered(reading)) unanswered++;
        if (run === 1) runs++;
        if (runs < LEAST_RUNS || bad < LOSSY.share * count) continue;
        const lately = (earlierBad + 1) / (earlier + OWN_RECORD.priorProbes);
        const record = Math.max(OWN_RECORD.factor * host.lateShare, lately);
        const usual = Math.min(TOLERATED.late, OWN_RECORD.margin + record);
        const score = Math.max(
            surprise(bad, count, usual + background.late),
            surprise(unanswered, count, failing),
        );
        if (score <= best) continue;
        best = score;
        const startMs = reading.sentMs;
        found = { symptom: "lossy", startMs, endMs, size: bad / count };
    }
    return found;
});
