// How long each host's connection may take to get over a drop.
import type { Span } from "../../model/span";
import { countOf, leastOf, medianOf } from "../figures";
import type { HostState, Stream } from "../types";
import { tripMs } from "./baseline";
import { answerMs, indexAt, isAnswered, sentBetween } from "./reading";

/**
 * A connection that died with the old public address is given up after as much as 45 s.
 * After a long drop, all six attempts to connect to a host can wait 64 s to be repeated.
 */
export const MAX_RECOVERY_MS = 70_000;

/** The rest may just have opened a new connection. */
const DEAD_SHARE = 0.8;
/** Connections that died together lost their probes within this many intervals before the middle one, and had no answer as late as this. */
const TOGETHER = { lostIntervals: 0.8, answeredIntervals: 0.2 };
/** Long enough to hold a good probe, a lost one and one on a new connection. */
const DEAD_WINDOW_ROUNDS = 4;
/** After a drop: the first retry that TCP has to spare, and how much earlier a probe that then succeeds can have left. */
const RETRY = { slackMs: 2000, sentBeforeMs: 15_000 };

/** A drop lasts, for one host, until its first answer afterwards. */
export function disturbedBy(drop: Span, host: HostState, nowMs: number): Span {
    const { startMs, endMs } = drop;
    const { readings } = host;
    // TCP waits twice as long after each failure, so it can need as long again as the drop.
    const retryMs = 2 * (endMs - startMs) + RETRY.slackMs;
    const lastMs = endMs + MAX_RECOVERY_MS;
    const backMs = leastOf(
        sentBetween(readings, endMs - RETRY.sentBeforeMs, lastMs),
        (one) => (answerMs(one) >= endMs ? answerMs(one) : Infinity),
    );
    // One that was well until the drop has a dead connection, unless it never comes back.
    const index = indexAt(readings, startMs - tripMs(host));
    const wasWell = readings
        .slice(Math.max(0, index - 2), index)
        .some(isAnswered);
    const dead = wasWell && Math.min(backMs, nowMs) < lastMs;
    const untilMs = Math.min(lastMs, backMs, dead ? lastMs : endMs + retryMs);
    return { startMs, endMs: Math.max(endMs, untilMs - tripMs(host) / 2) };
}

/**
 * Nearly every host lost a probe at the same time, and yet new connections work.
 * The open ones have died, which may have left too short a silence for a drop.
 */
export function findDeadConnections(stream: Stream): Span | null {
    const { hosts, line, nowMs, intervalMs, timeoutMs } = stream;
    const fromMs = nowMs - timeoutMs - DEAD_WINDOW_ROUNDS * intervalMs;
    const recent = hosts
        .map(({ readings }) => sentBetween(readings, fromMs))
        .filter(([first]) => first && isAnswered(first));
    const firsts = recent.flatMap((probes) => {
        const index = probes.findIndex((probe) => !isAnswered(probe));
        const [good, lost] = [probes[index - 1], probes[index]];
        if (!good || !lost || lost.outcome === "refused") return [];
        const back = probes.slice(-1).some(isAnswered);
        return { sentMs: lost.sentMs, lastGoodMs: good.sentMs, back };
    });
    const endMs = medianOf(firsts, ({ sentMs }) => sentMs);
    // No open connection outlived that time.
    const losses = firsts.filter(
        ({ sentMs, lastGoodMs }) =>
            sentMs > endMs - TOGETHER.lostIntervals * intervalMs &&
            lastGoodMs < endMs - TOGETHER.answeredIntervals * intervalMs,
    );
    const needed = Math.max(2, DEAD_SHARE * recent.length, hosts.length / 2);
    const renewed =
        countOf(losses, ({ back }) => back) >= 2 ||
        line.lives.some((life) => life.endMs > endMs);
    const startMs = leastOf(losses, ({ sentMs }) => sentMs);
    return losses.length >= needed && renewed ? { startMs, endMs } : null;
}
