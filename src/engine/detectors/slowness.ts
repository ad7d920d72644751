// Answers keep arriving, and all are later: by much for a while, by very much for a moment, or by a little for long.

import { lengthMs } from "../../model/span";
import { leastOf, quantileOf, sumOf } from "../figures";
import { MOST_TRIPS, tripMs } from "../stream/baseline";
import { extentOf, HOLD } from "../stream/bursts";
import {
    answerMs,
    isLate,
    isTimed,
    medianExcessMs,
    sentBetween,
    sentMsOf,
    targetsOf,
} from "../stream/reading";
import { lineMarginMs } from "../stream/shared-path";
import type { Burst, RatedStream, Reading } from "../types";
import { type Detector, slownessOf, spanOf } from "./detector";

/** Longer than a page load or a short upload fills a line for. Where probes are few, it takes this many. */
const WINDOW = { ms: 20_000, probes: 12 };
/** Of the answers. Hosts with a wide spread need not all count as late. */
const LATE_SHARE = 0.75;
/** Of the time. With more pauses, the line is unsteady instead. */
const BURST_SHARE = 0.7;

export const detectSlow: Detector = (stream, { held }) => {
    const { path, answers, bursts, horizonMs } = stream;
    const windowMs = Math.max(WINDOW.ms, WINDOW.probes * path.stepMs);
    const recent = sentBetween(answers, horizonMs - windowMs);
    const late = recent.filter(isLate);
    const lasting = bursts.filter(({ endMs }) => endMs > horizonMs - windowMs);
    const hold = held ? HOLD : 1;
    const extent =
        sumOf(lasting, lengthMs) >= BURST_SHARE * hold * windowMs &&
        late.length >= LATE_SHARE * hold * recent.length &&
        medianExcessMs(late) >= lineMarginMs(path) * hold &&
        extentOf(lasting, path);
    return extent ? slownessOf(stream, extent) : null;
};

/** Well past what a retransmission or a slow server adds. */
const EXCESS_MS = 800;
/** Any shorter, or with fewer answers, is one spike. */
const LEAST = { ms: 3000, probes: 5 };
/** It is still named for this long, since its last answers come in late. */
const LINGER_MS = 4000;
/** A queue that swings can empty for a moment. */
const PASSING_SHARE = 0.1;

/** A queue this deep breaks a call at once, so it need not last to be called slow. */
export const detectDeepQueue: Detector = (stream) => {
    const { path, bursts, horizonMs } = stream;
    // By satellite, hosts that renew their connections together are just as late.
    const handshakeMs = (MOST_TRIPS - 1) * leastOf(path.hosts, tripMs);
    const deep = bursts.filter(
        (burst) =>
            burst.endMs > horizonMs - LINGER_MS &&
            lengthMs(burst) >= LEAST.ms &&
            burst.late.length >= LEAST.probes &&
            medianExcessMs(burst.late) >= Math.max(EXCESS_MS, handshakeMs) &&
            keepsOrder(burst, stream),
    );
    const extent = extentOf(deep, path);
    return extent && slownessOf(stream, extent);
};

/** A queue lets nothing overtake. Probes that wait for a lookup are passed by those on open connections. */
function keepsOrder({ late }: Burst, { answers }: RatedStream): boolean {
    const all = sentBetween(answers, sentMsOf(late[0]), sentMsOf(late.at(-1)));
    const passing = all.filter((one, index) => {
        const aheadMs = answerMs(all[index - 1] ?? one) - answerMs(one);
        return !isLate(one) && aheadMs > EXCESS_MS / 2;
    });
    return passing.length <= PASSING_SHARE * late.length;
}

/** The delay must hold over the first time, and still in the second. Where probes are few, the first takes this many. */
const FLOOR = { ms: 60_000, latestShare: 0.25, probes: 60 };
/** Of the margin at which single answers show that the line is slow. */
const MARGIN_SHARE = 0.85;
/** That margin grows with distance. However long the line, this much on every answer is noticed. */
const NOTICED = { ms: 80, spreads: 3 };
/** Of the window's probes, this share must have been answered. */
const FILLED_SHARE = 0.8;
/** All but this share of its answers must show the delay. */
const FLOOR_RANK = 0.33;
/** The delay began after the last run of this many answers without it. */
const CALM_RUN = 8;

/** Every answer is later by too little to be late in itself, as after a small step or on a slow ramp. */
export const detectRaisedFloor: Detector = (stream, { held }) => {
    // Not the shared path, which leaves out the first hosts to be late as erratic.
    const { hosts, readings, stepMs, levelMs, horizonMs } = stream;
    const windowMs = Math.max(FLOOR.ms, FLOOR.probes * stepMs);
    const timedSince = (fromMs: number): Reading[] =>
        sentBetween(readings, fromMs, horizonMs).filter(isTimed);
    const recent = timedSince(horizonMs - windowMs);
    const latestMs = horizonMs - FLOOR.latestShare * windowMs;
    const size = medianExcessMs(sentBetween(recent, latestMs));
    const mostMs = NOTICED.ms + NOTICED.spreads * stream.spreadMs;
    const marginMs = Math.min(MARGIN_SHARE * lineMarginMs(stream), mostMs);
    const leastMs = marginMs * (held ? HOLD : 1);
    if (hosts.length < 2 || size < leastMs || levelMs < size / 2) return null;
    const floorMs = quantileOf(recent, FLOOR_RANK, (one) => one.excessMs);
    const filled = recent.length > (FILLED_SHARE * windowMs) / stepMs;
    if (!held && (floorMs < HOLD * leastMs || !filled)) return null;

    const all = held ? [] : timedSince(-Infinity);
    const calm = all.findLastIndex((_, index) => {
        const run = all.slice(Math.max(0, index - CALM_RUN), index + 1);
        return medianExcessMs(run) < leastMs / 2;
    });
    const span = spanOf(held?.startMs ?? all[calm + 1]?.sentMs ?? 0, horizonMs);
    return slownessOf(stream, { ...span, hosts: targetsOf(hosts), size });
};
