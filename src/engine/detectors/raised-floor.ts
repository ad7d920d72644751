// Every answer is later by too little to be late in itself, as after a small step or on a slow ramp.

import { quantile } from "../../model/figures/statistics";
import { HOLD } from "../stream/bursts";
import { medianExcessMs, sentBetween, sentMsOf } from "../stream/reading";
import { lineMarginMs } from "../stream/shared-path";
import type { Reading } from "../types";
import { type Detector, slownessIn, targetsOf } from "./detector";

/** The delay must hold over the first time, and still in the second. Where probes are few, the first takes this many. */
const WINDOW = { ms: 60_000, latestShare: 0.25, probes: 60 };
/** Of the margin at which single answers show that the line is slow. */
const MARGIN_SHARE = 0.85;
/** Of the window's probes, this share must have been answered. */
const FILLED_SHARE = 0.8;
/** Of its answers, this share must show the delay. */
const DELAYED_SHARE = 0.67;
/** The delay began after the last run of this many answers without it. */
const CALM_RUN = 8;

export const detectRaisedFloor: Detector = (stream, { held }) => {
    // Not the shared path, which leaves out the first hosts to be late as erratic.
    const { hosts, stepMs, levelMs, horizonMs } = stream;
    const windowMs = Math.max(WINDOW.ms, WINDOW.probes * stepMs);
    const answersFrom = (fromMs: number): Reading[] =>
        sentBetween(stream.readings, fromMs, horizonMs).filter(
            ({ rating }) => rating === "on-time" || rating === "late",
        );
    const recent = answersFrom(horizonMs - windowMs);
    const size = medianExcessMs(
        sentBetween(recent, horizonMs - WINDOW.latestShare * windowMs),
    );
    const leastMs = MARGIN_SHARE * lineMarginMs(stream) * (held ? HOLD : 1);
    const lasts =
        held ||
        ((quantile(
            recent.map(({ excessMs }) => excessMs),
            1 - DELAYED_SHARE,
        ) ?? 0) >=
            HOLD * leastMs &&
            recent.length > (FILLED_SHARE * windowMs) / stepMs);
    if (hosts.length < 2 || size < leastMs || levelMs < size / 2 || !lasts)
        return null;

    const answers = held ? [] : answersFrom(-Infinity);
    const calm = answers.findLastIndex(
        (_, index) =>
            medianExcessMs(
                answers.slice(Math.max(0, index - CALM_RUN), index + 1),
            ) <
            leastMs / 2,
    );
    return {
        ...slownessIn(stream),
        hosts: targetsOf(hosts),
        startMs: held?.startMs ?? Math.round(sentMsOf(answers[calm + 1])),
        endMs: Math.round(horizonMs),
        size,
    };
};
