// A drop: no answer arrives from any host for a while.
import { CONFIG } from "../../model/config";
import type { Fault } from "../../model/fault";
import { lengthMs, type Span } from "../../model/span";
import { countOf, leastOf, medianOf } from "../figures";
import { fitsHandshake, MOST_TRIPS, tripMs } from "../stream/baseline";
import { MIN_DROP_MS, OUTAGE_MS } from "../stream/line-state";
import { queueGrowthMs, standingQueueMs } from "../stream/queue-growth";
import {
    answerMs,
    indexAt,
    isAnswered,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import { lifetimeMs } from "../stream/stream";
import type { HostState, Stream } from "../types";
import { type Detector, dropOf, slownessOf } from "./detector";

/** An answer within this of its host's usual time shows that the line worked when the probe left. */
const PROMPT_MS = 60;
/** The hosts that must have missed a probe: more while the silence lasts, since its end proves nothing yet. */
const HOSTS_NEEDED = { ongoing: 6, over: 3 };
/** Where probes are few, fewer late ones than this make a silence by chance. */
const PROBES_NEEDED = 5;

/** It keeps its place in the line's state, and gives the drops that are new or still going on, oldest first. */
export const detectDrops: Detector<Stream> = (stream) => {
    const faults: Fault[] = [];
    const { line, stepMs, nowMs } = stream;
    const checksMs = line.lives.flatMap((life) => [life.startMs, life.endMs]);
    for (const endMs of signsOfLife(stream, checksMs)) {
        // Checks come less often than probes, so the silence between two means less.
        const leastMs = checksMs.includes(line.lifeMs)
            ? OUTAGE_MS + 2 * stepMs
            : MIN_DROP_MS;
        if (endMs - line.lifeMs >= leastMs || line.cutSinceMs !== null) {
            const found = judgeSilence(stream, endMs, checksMs.includes(endMs));
            if (found === "undecided") return faults;
            if (found) faults.push({ ...found, over: true });
        }
        [line.lifeMs, line.cutSinceMs] = [endMs, null];
    }
    line.cutSinceMs ??= outageStartMs(stream);
    if (line.cutSinceMs !== null)
        faults.push(dropOf(stream, line.cutSinceMs, nowMs));
    return faults;
};

/** The line worked when an answer arrived, and when a probe left that was answered promptly. */
function signsOfLife(stream: Stream, checksMs: readonly number[]): number[] {
    const { lifeMs } = stream.line;
    const timesMs = [...checksMs];
    const recent = sentBetween(stream.readings, lifeMs - lifetimeMs(stream));
    for (const { host, sentMs, elapsedMs } of recent.filter(isAnswered)) {
        timesMs.push(sentMs + elapsedMs);
        if (elapsedMs <= tripMs(host) + PROMPT_MS) timesMs.push(sentMs);
    }
    return timesMs.filter((ms) => ms > lifeMs).sort((a, b) => a - b);
}

/** Its span is the silence, less any time in which no probe was out to notice it. */
interface Missed extends Span {
    /** The hosts that had no trouble of their own when the silence began. */
    readonly sound: number;
    /** Those of them that owed an answer during it, and how many probes did. */
    readonly hosts: readonly HostState[];
    readonly probes: number;
}

function missedIn(stream: Stream, { startMs, endMs }: Span): Missed {
    const { hosts, line, nowMs, stepMs } = stream;
    // Behind a queue, the answers that were due are those of earlier probes.
    const queueMs = standingQueueMs(stream, startMs);
    const askedMs = endMs - Math.max(startMs, sentMsOf(stream.readings[0]));
    const sound = hosts.flatMap((host) => {
        const { readings } = host;
        const typicalMs = tripMs(host);
        const fromMs = startMs - typicalMs - queueMs;
        const before = readings[indexAt(readings, fromMs - PROMPT_MS) - 1];
        // While connections are still opening, a gap between the first answers is no drop.
        if (before ? !isAnswered(before) : askedMs < OUTAGE_MS) return [];
        // After a drop, or as a lost IP family returns, hosts answer old probes before they are well.
        const blocked = line.blockages.some(({ found }) => found);
        if (
            before?.rating === "excused" &&
            (blocked || answerMs(before) > endMs)
        )
            return [];
        const due = sentBetween(readings, fromMs, endMs - queueMs - PROMPT_MS);
        const owed = due.filter(({ outcome, sentMs, elapsedMs }) => {
            // On a very long line, new connections alone make a silence.
            if (outcome === "waiting")
                return nowMs - sentMs > MOST_TRIPS * typicalMs;
            const late = elapsedMs > typicalMs + queueMs + PROMPT_MS;
            return (
                outcome === "refused" ||
                (late && !fitsHandshake(host, elapsedMs))
            );
        });
        return { host, owedMs: owed.map(({ sentMs }) => sentMs + queueMs) };
    });
    const timesMs = sound.flatMap(({ owedMs }) => owedMs);
    const afterMs = Math.max(stepMs / 2, MIN_DROP_MS);
    return {
        startMs: Math.max(startMs, Math.min(...timesMs) - stepMs / 2),
        endMs: Math.min(endMs, Math.max(...timesMs) + afterMs),
        sound: sound.length,
        hosts: sound.flatMap((one) => (one.owedMs.length > 0 ? one.host : [])),
        probes: timesMs.length,
    };
}

/** Whether enough probes, of enough hosts, were missed that only the line explains it. */
const isEnough = ({ sound, hosts, probes }: Missed, count: number): boolean =>
    hosts.length >= Math.max(2, Math.min(sound, count)) &&
    probes >= Math.min(count, PROBES_NEEDED);

function outageStartMs(stream: Stream): number | null {
    const { line, nowMs } = stream;
    if (nowMs - line.lifeMs < OUTAGE_MS) return null;
    const missed = missedIn(stream, { startMs: line.lifeMs, endMs: nowMs });
    if (!isEnough(missed, HOSTS_NEEDED.ongoing))
        return isRelapse(stream) ? Math.round(line.lifeMs) : null;
    return nowMs - missed.startMs >= OUTAGE_MS
        ? Math.round(missed.startMs)
        : null;
}

/**
 * The line was back for too short a time for most hosts to answer, so too few of
 * them count as sound. It is down again once each has missed several more turns.
 */
function isRelapse(stream: Stream): boolean {
    const { hosts, line, nowMs, intervalMs, timeoutMs } = stream;
    const recovering = countOf(hosts, ({ readings }) => {
        const last = readings[indexAt(readings, line.lifeMs) - 1];
        return last?.rating === "excused";
    });
    const long =
        nowMs - line.lifeMs >= CONFIG.downStreak * intervalMs + timeoutMs;
    return long && recovering >= Math.max(2, hosts.length / 2);
}

function judgeSilence(
    stream: Stream,
    endMs: number,
    endedByCheck: boolean,
): Fault | "undecided" | null {
    const { line, nowMs, hosts, stepMs, intervalMs, timeoutMs } = stream;
    const silence = { startMs: line.lifeMs, endMs };
    const silenceMs = lengthMs(silence);
    const queueMs = endedByCheck ? 0 : queueGrowthMs(stream, silence);
    const waitMs = Math.max(timeoutMs, MOST_TRIPS * medianOf(hosts, tripMs));
    if (queueMs === null || nowMs < endMs + waitMs) return "undecided";

    const isQueued = (span: Span): boolean =>
        lengthMs(span) - queueMs < Math.min(MIN_DROP_MS, queueMs);
    if (line.cutSinceMs !== null) {
        const drop = dropOf(stream, line.cutSinceMs, endMs);
        const slow = { ...drop, outage: false, size: queueMs };
        return isQueued(silence) ? slownessOf(stream, slow) : drop;
    }
    // Where probes are few or the line is long, a few late ones make a silence.
    const standingMs = standingQueueMs(stream, line.lifeMs);
    const handshakeMs = MOST_TRIPS * (leastOf(hosts, tripMs) + standingMs);
    if (silenceMs < Math.max(PROBES_NEEDED * stepMs, handshakeMs)) return null;
    const missed = missedIn(stream, silence);
    if (isQueued(missed)) return null;
    const tooShort = silenceMs < (PROBES_NEEDED * intervalMs) / missed.sound;
    const idle = lengthMs(missed) < Math.min(MIN_DROP_MS, silenceMs / 2);
    if (!isEnough(missed, HOSTS_NEEDED.over) || tooShort || idle) return null;
    // Some hosts were not probed in so short a time. Those that were must come back, or it was they that failed.
    const back = countOf(missed.hosts, ({ readings }) =>
        sentBetween(readings, line.lifeMs - timeoutMs).some(
            (one) => isAnswered(one) && answerMs(one) >= endMs,
        ),
    );
    const hit = missed.hosts.length;
    if (!endedByCheck && hit < missed.sound && back * 2 <= hit)
        return nowMs < endMs + 2 * intervalMs + timeoutMs ? "undecided" : null;
    // A few new connections that wait for a slow resolver leave the same silence.
    const tentative = !!line.names.slow && hit < HOSTS_NEEDED.ongoing;
    return { ...dropOf(stream, missed.startMs, missed.endMs), tentative };
}
