// A queue that grows holds the answers back for a while, just as a drop does.
import type { Span } from "../../model/span";
import { leastOf } from "../figures";
import type { Reading, Stream } from "../types";
import { tripMs } from "./baseline";
import { answerMs, isAnswered, sentBetween, takenMs } from "./reading";
import { lifetimeMs } from "./stream";

/** This many answers after the silence show whether they came in their order. */
const FIRST_ANSWERS = 3;
/** They are sought among the probes that left until this long after it. */
const AFTER_MS = 200;
/** A queue was standing if this many answers just before all had this delay. */
const STANDING = { ms: 200, answers: 5, withinMs: 2000 };
/** A silence is a delay if all its probes were late by this share of it, and by more than a lost SYN costs. */
const ALIKE = { share: 0.85, ms: 1200 };

/** The probes that can have been out between these times, as late as they are by now. */
function outBetween(stream: Stream, fromMs: number, toMs: number): Reading[] {
    const leftMs = fromMs - lifetimeMs(stream);
    return stream.hosts.flatMap((host) =>
        sentBetween(host.readings, leftMs, toMs).map((one) => ({
            ...one,
            excessMs: takenMs(one, stream.nowMs) - tripMs(host),
        })),
    );
}

const leastMs = (probes: readonly Reading[]): number =>
    leastOf(probes, ({ excessMs }) => excessMs);

/**
 * How much of a silence a growing queue explains, or null until that is known.
 * After a drop, the probes sent as the silence ends are prompt. Behind a queue
 * they are still late.
 */
export function queueGrowthMs(
    stream: Stream,
    { startMs, endMs }: Span,
): number | null {
    const { hosts, nowMs, stepMs, timeoutMs } = stream;
    const silenceMs = endMs - startMs;
    // No probe waits long enough to have sat out a longer silence.
    if (silenceMs > lifetimeMs(stream)) return 0;
    const untilMs = endMs + Math.max(AFTER_MS, 2 * stepMs);
    if (nowMs < untilMs + timeoutMs) return null;

    const probes = outBetween(stream, startMs, untilMs);
    const answered = probes
        .filter(isAnswered)
        .sort((a, b) => answerMs(a) - answerMs(b));
    const last = answered.filter((one) => answerMs(one) <= startMs);
    const beforeMs = leastMs(last.slice(-FIRST_ANSWERS));
    const next = answered.filter((one) => answerMs(one) >= endMs);
    const since = answered.filter(({ sentMs }) => sentMs > startMs);
    // A drop holds a probe until it ends, and a slow lookup for the same time whenever it left.
    const heldMs = leastMs(since.filter(({ sentMs }) => sentMs < endMs));
    const alike = heldMs > Math.max(ALIKE.ms, ALIKE.share * silenceMs);
    if (alike && heldMs < Infinity && silenceMs < stream.intervalMs)
        return heldMs;
    const afterMs = leastMs(since);
    const waitingMs = leastMs(
        probes.filter((one) => one.outcome === "waiting"),
    );
    if (waitingMs < afterMs && waitingMs < silenceMs + beforeMs) return null;
    // A queue lets everything through in the end. A straggler or two come through a drop.
    const through = next.length >= Math.min(FIRST_ANSWERS, hosts.length);
    if (last.length === 0 || !through || afterMs < silenceMs / 2) return 0;
    // A deep queue may be draining by then. The answers that end the silence show its peak.
    const firstMs = leastMs(next.slice(0, FIRST_ANSWERS));
    const peakMs = Math.max(afterMs === Infinity ? 0 : afterMs, firstMs);
    return Math.max(0, peakMs - beforeMs);
}

/** The delay that every answer had just before `timeMs`, if there was one to speak of. */
export function standingQueueMs(stream: Stream, timeMs: number): number {
    const latest = outBetween(stream, timeMs, timeMs).filter((one) => {
        const agoMs = timeMs - answerMs(one);
        return agoMs >= 0 && agoMs < STANDING.withinMs;
    });
    const queueMs = leastMs(latest);
    return latest.length >= STANDING.answers && queueMs > STANDING.ms
        ? queueMs
        : 0;
}
