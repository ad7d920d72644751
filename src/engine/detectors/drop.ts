// A drop: no answer arrives from any host for a while.
import type { HostState } from "../state/host-state";
import { median } from "../../model/figures/statistics";
import { fitsHandshake, MOST_TRIPS, usualMs } from "../stream/baseline";
import { answerTimeMs, type Probe } from "../../core/line/probe";
import { queueGrowthMs, standingQueueMs } from "../stream/queue-growth";
import { indexAt, sentBetween } from "../stream/reading";
import { DOWN_STREAK } from "../../measure/worker/schedule";
import { lifetimeMs, type Stream } from "../stream/stream";
import type { Span, Trouble } from "../../core/line/trouble";

/** How far the search for drops has come. */
export interface DropSearch {
    /** The last sign of life before which all is decided. */
    readonly lifeMs: number;
    /** The start of the drop that follows it, if one has been reported. */
    readonly openSinceMs: number | null;
}

export interface DropNews {
    readonly search: DropSearch;
    /** Oldest first. One that turned out to be a queue is reported again, as slow. */
    readonly troubles: Trouble[];
    /** Whether the last of them is still going on. */
    readonly ongoing: boolean;
}

export const MIN_DROP_MS = 900;
/** A shorter silence may be a queue filling, which shows only once answers come. */
export const OUTAGE_MS = 3000;
const PROMPT_MS = 60;

/** `lives` are the times at which a check got through while the hosts were silent. */
export function findDrops(
    stream: Stream,
    previous: DropSearch,
    lives: readonly Span[],
): DropNews {
    const troubles: Trouble[] = [];
    let search = previous;
    const checksMs = lives.flatMap(({ startMs, endMs }) => [startMs, endMs]);
    for (const lifeMs of signsOfLife(stream, checksMs, previous.lifeMs)) {
        // Checks come less often than probes, so the silence between two means less.
        const leastMs = checksMs.includes(search.lifeMs)
            ? OUTAGE_MS + 2 * stream.stepMs
            : MIN_DROP_MS;
        if (lifeMs - search.lifeMs >= leastMs || search.openSinceMs !== null) {
            const found = judgeSilence(
                stream,
                search,
                lifeMs,
                checksMs.includes(lifeMs),
            );
            if (found === "undecided")
                return { search, troubles, ongoing: false };
            if (found) troubles.push(found);
        }
        search = { lifeMs, openSinceMs: null };
    }
    const sinceMs = search.openSinceMs ?? outageStartMs(stream, search.lifeMs);
    if (sinceMs === null) return { search, troubles, ongoing: false };
    troubles.push(down(stream.hosts, sinceMs, stream.nowMs));
    return {
        search: { ...search, openSinceMs: sinceMs },
        troubles,
        ongoing: true,
    };
}

export function down(
    hosts: readonly HostState[],
    sinceMs: number,
    untilMs: number,
): Trouble {
    return {
        symptom: "down",
        hosts: hosts.map(({ target }) => target),
        sinceMs: Math.round(sinceMs),
        untilMs: Math.round(untilMs),
        size: 1,
    };
}

/** When hosts began to fail together. One that began well before the rest has its own trouble. */
export function commonStartMs(
    startsMs: readonly number[],
    intervalMs: number,
): number {
    const earliestMs = (median(startsMs) ?? 0) - 1.25 * intervalMs;
    return Math.min(...startsMs.filter((ms) => ms >= earliestMs));
}

/** The line worked when an answer arrived, and when a probe left that was answered promptly. */
function signsOfLife(
    stream: Stream,
    checksMs: readonly number[],
    afterMs: number,
): number[] {
    const timesMs = [...checksMs];
    for (const { readings, learner } of stream.hosts) {
        const promptMs = (usualMs(learner) ?? 0) + PROMPT_MS;
        for (const { probe } of sentBetween(
            readings,
            afterMs - lifetimeMs(stream),
        )) {
            if (probe.outcome !== "answered") continue;
            timesMs.push(probe.sentMs + probe.elapsedMs);
            if (probe.elapsedMs <= promptMs) timesMs.push(probe.sentMs);
        }
    }
    return timesMs.filter((ms) => ms > afterMs).sort((a, b) => a - b);
}

interface Missed {
    readonly queueMs: number;
    /** The hosts that had no trouble of their own when the silence began. */
    readonly sound: number;
    /** Those of them that owed an answer during it, with the probes in question. */
    readonly hosts: { readonly host: HostState; readonly probes: Probe[] }[];
}

function missedIn(stream: Stream, { startMs, endMs }: Span): Missed {
    const { hosts, nowMs } = stream;
    // Behind a queue, the answers that were due are those of earlier probes.
    const queueMs = standingQueueMs(stream, startMs);
    const missed = hosts.flatMap((host) => {
        const typicalMs = usualMs(host.learner) ?? 0;
        const fromMs = startMs - typicalMs - queueMs;
        const before =
            host.readings[indexAt(host.readings, fromMs - PROMPT_MS) - 1];
        if (before && before.probe.outcome !== "answered") return [];
        const probes = sentBetween(
            host.readings,
            fromMs,
            endMs - queueMs - PROMPT_MS,
        )
            .map(({ probe }) => probe)
            .filter(({ outcome, sentMs, elapsedMs }) => {
                if (outcome === "refused") return true;
                // On a very long line, new connections alone make a silence.
                if (outcome === "waiting")
                    return nowMs - sentMs > MOST_TRIPS * typicalMs;
                return (
                    elapsedMs > typicalMs + queueMs + PROMPT_MS &&
                    !fitsHandshake(host.learner, elapsedMs)
                );
            });
        return { host, probes };
    });
    return {
        queueMs,
        sound: missed.length,
        hosts: missed.filter(({ probes }) => probes.length > 0),
    };
}

/** Whether enough probes, of enough hosts, were missed that only the line explains it. */
function isEnough({ sound, hosts }: Missed, count: number): boolean {
    return (
        hosts.length >= Math.max(2, Math.min(sound, count)) &&
        hosts.flatMap(({ probes }) => probes).length >= Math.min(count, 5)
    );
}

/** The silence, less any time in which no probe was out to notice it. */
function spanOf(
    { hosts, queueMs }: Missed,
    { startMs, endMs }: Span,
    stepMs: number,
): Span {
    const sentMs = hosts.flatMap(({ probes }) =>
        probes.map((probe) => probe.sentMs + queueMs),
    );
    return {
        startMs: Math.max(startMs, Math.min(...sentMs) - stepMs / 2),
        endMs: Math.min(
            endMs,
            Math.max(...sentMs) + Math.max(stepMs / 2, MIN_DROP_MS),
        ),
    };
}

function outageStartMs(stream: Stream, lifeMs: number): number | null {
    const silence = { startMs: lifeMs, endMs: stream.nowMs };
    if (silence.endMs - lifeMs < OUTAGE_MS) return null;
    const missed = missedIn(stream, silence);
    if (!isEnough(missed, 6))
        return isRelapse(stream, lifeMs) ? Math.round(lifeMs) : null;
    const { startMs } = spanOf(missed, silence, stream.stepMs);
    return stream.nowMs - startMs >= OUTAGE_MS ? Math.round(startMs) : null;
}

/**
 * The line was back for too short a time for most hosts to answer, so too few of
 * them count as sound. It is down again once each has missed several more turns.
 */
function isRelapse(
    { hosts, nowMs, intervalMs, timeoutMs }: Stream,
    lifeMs: number,
): boolean {
    const recovering = hosts.filter(
        ({ readings }) =>
            readings[indexAt(readings, lifeMs) - 1]?.mark === "caught",
    );
    return (
        nowMs - lifeMs >= DOWN_STREAK * intervalMs + timeoutMs &&
        recovering.length >= Math.max(2, hosts.length / 2)
    );
}

function judgeSilence(
    stream: Stream,
    { lifeMs: startMs, openSinceMs }: DropSearch,
    endMs: number,
    endedByCheck: boolean,
): Trouble | "undecided" | null {
    const { nowMs, hosts, stepMs, intervalMs, timeoutMs } = stream;
    const silence = { startMs, endMs };
    const queueMs = endedByCheck ? 0 : queueGrowthMs(stream, silence);
    const typicalsMs = hosts.map(({ learner }) => usualMs(learner) ?? 0);
    const typicalMs = median(typicalsMs) ?? 0;
    if (
        queueMs === null ||
        nowMs < endMs + Math.max(timeoutMs, MOST_TRIPS * typicalMs)
    )
        return "undecided";
    const queued = endMs - startMs - queueMs < Math.min(MIN_DROP_MS, queueMs);
    if (openSinceMs !== null) {
        const drop = down(hosts, openSinceMs, endMs);
        return queued ? { ...drop, symptom: "slow", size: queueMs } : drop;
    }
    // Where probes are few or the line is long, a few late ones make a silence.
    const shortestMs = Math.max(
        5 * stepMs,
        MOST_TRIPS * Math.min(...typicalsMs),
    );
    if (queued || endMs - startMs < shortestMs) return null;

    const missed = missedIn(stream, silence);
    if (
        !isEnough(missed, 3) ||
        endMs - startMs < (5 * intervalMs) / missed.sound
    )
        return null;
    // Some hosts were not probed in so short a time. Those that were must come
    // back, or it was they that failed.
    const back = missed.hosts.filter(({ host }) =>
        sentBetween(host.readings, startMs - timeoutMs).some(
            ({ probe }) => (answerTimeMs(probe) ?? 0) >= endMs,
        ),
    );
    if (
        !endedByCheck &&
        missed.hosts.length < missed.sound &&
        back.length * 2 <= missed.hosts.length
    )
        return nowMs < endMs + 2 * intervalMs + timeoutMs ? "undecided" : null;
    const drop = spanOf(missed, silence, stepMs);
    return down(hosts, drop.startMs, drop.endMs);
}
