// Trouble that a few hosts have while the others are well.
import { CONFIG } from "../../model/config";
import type { HostState } from "../../engine/state/host-state";
import { slowMarginMs, usualMs } from "../../engine/stream/baseline";
import type { LineNews } from "../../engine/stream/line-state";
import {
    isBehind,
    isUnanswered,
    sentBetween,
    type Reading,
} from "../../engine/stream/reading";
import { DOWN_STREAK } from "../../measure/worker/schedule";
import type { Stream } from "../../engine/stream/stream";
import type { Trouble } from "../line/trouble";
import { median, surprise } from "../../model/figures/statistics";

/** How often the probes of the better hosts have been unanswered, and late, of late. */
interface Background {
    readonly unanswered: number;
    readonly late: number;
}

const FALSE_INCIDENTS_PER_DAY = 0.02;
/** One lost packet after another can stall a connection, so loss calls for a longer silence. */
const STREAKS = { least: DOWN_STREAK, lossy: 12, impaired: 25 };
/** The round trips within which a packet that was lost twice arrives. */
const TWICE_LOST_TRIPS = 6.5;
const SLOW_PROBES = 13;
/** Even a sound server may be late, or fail, this often. */
const TOLERATED = { late: 0.23, unanswered: 0.02 };
const LOSSY_SURPRISE = 10;
const LOSSY_SHARE = 0.28;
/** A longer run of bad probes is an outage or a slowdown, and counts as this many. */
const LONGEST_RUN = 3;
/** Trouble is over unless two of this many probes were bad. */
const RECENT = 10;

/** One trouble for each host that has one, with that host alone in `hosts`. */
export function findServiceTrouble(news: LineNews): Trouble[] {
    const { hosts, noneReached, intervalMs } = news.stream;
    if (noneReached) return [];
    let background: Background | undefined;
    return hosts.flatMap((host) => {
        if (host.readings.slice(-RECENT).filter(isBad).length < 2) return [];
        const own = ownReadings(host.readings, news);
        if (own.slice(-RECENT).filter(isBad).length < 2) return [];
        background ??= backgroundOf(news);
        // An impaired line makes every host late at times.
        const lossy = news.impairment
            ? null
            : findLossy(
                  sentBetween(own, news.soundSinceMs),
                  host,
                  background,
                  intervalMs,
              );
        const found =
            findDown(
                own,
                host,
                background,
                news.impairment
                    ? STREAKS.impaired
                    : lossy
                      ? STREAKS.lossy
                      : STREAKS.least,
                news.stream,
            ) ??
            (news.impairment ? null : findSlow(own, host, intervalMs)) ??
            lossy;
        return found ? { ...found, hosts: [host.target] } : [];
    });
}

const isBad = ({ mark }: Reading): boolean => mark !== "on-time";

/** The probes that say something about their host: not those that the line held up. */
function ownReadings(
    readings: readonly Reading[],
    { horizonMs, stream }: LineNews,
): Reading[] {
    const untilMs = stream.hosts.length > 1 ? horizonMs : Infinity;
    return readings.filter(
        (reading) =>
            reading.mark === "on-time" ||
            reading.mark === "refused" ||
            (isBehind(reading) &&
                reading.burstSize === 0 &&
                reading.probe.sentMs < untilMs),
    );
}

function backgroundOf(news: LineNews): Background {
    const counts = news.stream.hosts
        .map(({ readings }) => ownReadings(readings.slice(-30), news))
        .filter((own) => !own.slice(-2).every(isUnanswered))
        .map((own) => ({ own, bad: own.filter(isBad).length }))
        .sort((a, b) => a.bad - b.bad);
    const better = counts
        .slice(0, Math.max(1, 0.75 * counts.length))
        .flatMap(({ own }) => own);
    return {
        unanswered: better.filter(isUnanswered).length / (better.length + 1),
        late: better.filter(isBehind).length / (better.length + 1),
    };
}

type Finding = Omit<Trouble, "hosts"> | null;
const sentMsOf = (reading: Reading | undefined): number =>
    reading?.probe.sentMs ?? 0;

/** It leaves more probes in a row unanswered than the line's own losses would. */
function findDown(
    own: readonly Reading[],
    { learner }: HostState,
    { unanswered }: Background,
    leastStreak: number,
    stream: Stream,
): Finding {
    const streak =
        own.length - 1 - own.findLastIndex((reading) => !isUnanswered(reading));
    const byChancePerDay = (unanswered ** streak * 86_400_000) / stream.stepMs;
    const certain =
        byChancePerDay < FALSE_INCIDENTS_PER_DAY || streak >= STREAKS.lossy;
    if (streak < leastStreak || !certain) return null;
    const sinceMs = sentMsOf(own.at(-streak));
    const patienceMs = Math.max(
        2 * stream.timeoutMs,
        TWICE_LOST_TRIPS * (usualMs(learner) ?? 0),
    );
    if (stream.nowMs - sinceMs < patienceMs) return null;
    return {
        symptom: "down",
        sinceMs,
        untilMs: sentMsOf(own.at(-1)) + stream.intervalMs,
        size: 1,
    };
}

/** Nearly all of its answers are much later than its baseline. */
function findSlow(
    own: readonly Reading[],
    { learner: { baseline } }: HostState,
    intervalMs: number,
): Finding {
    const count =
        SLOW_PROBES * Math.max(1, Math.round(CONFIG.intervalMs / intervalMs));
    const marginMs = baseline ? slowMarginMs(baseline) : Infinity;
    const slow = own
        .filter(({ mark }) => mark !== "missing")
        .slice(-count)
        .filter(({ mark, excessMs }) => mark === "late" && excessMs > marginMs);
    if (slow.length < 0.9 * count) return null;
    return {
        symptom: "slow",
        sinceMs: sentMsOf(slow[0]),
        untilMs: sentMsOf(slow.at(-1)) + intervalMs,
        size: median(slow.map(({ excessMs }) => excessMs)) ?? 0,
    };
}

/** Far more of its probes are late or unanswered than of the others', with good ones between. */
function findLossy(
    own: readonly Reading[],
    { learner }: HostState,
    background: Background,
    intervalMs: number,
): Finding {
    let found: Finding = null;
    let bestScore = LOSSY_SURPRISE;
    let [count, bad, unanswered, run, runs] = [0, 0, 0, 0, 0];
    const untilMs = sentMsOf(own.findLast(isBad)) + intervalMs;
    let [earlier, earlierBad] = [own.length, own.filter(isBad).length];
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
        // A host that has been punctual so far is allowed less.
        const usual = Math.min(
            TOLERATED.late,
            0.04 +
                Math.max(
                    1.3 * learner.lateShare,
                    (earlierBad + 1) / (earlier + 5),
                ),
        );
        const score = Math.max(
            surprise(bad, count, Math.min(0.99, usual + background.late)),
            surprise(
                unanswered,
                count,
                Math.min(
                    0.99,
                    TOLERATED.unanswered + 2 * background.unanswered,
                ),
            ),
        );
        if (runs < 3 || bad < LOSSY_SHARE * count || score <= bestScore)
            continue;
        bestScore = score;
        found = {
            symptom: "lossy",
            sinceMs: sentMsOf(reading),
            untilMs,
            size: bad / count,
        };
    }
    return found;
}
