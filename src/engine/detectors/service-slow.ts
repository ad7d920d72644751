// Nearly all of a host's answers are much later than its baseline.
import { CONFIG } from "../../model/config";
import { slowMarginMs } from "../stream/baseline";
import type { SuspectStream } from "../stream/own-readings";
import {
    isLate,
    medianExcessMs,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import { serviceFault, type Detector } from "./detector";

/** At the default interval. A quicker one takes more, so that it is about as long. */
const PROBES = 13;
/** All but one of them. An erratic server does not get there by chance. */
const SLOW_SHARE = 0.9;

export const detectServiceSlow: Detector<SuspectStream> = (stream) => {
    const { intervalMs, line } = stream;
    const { own, host } = stream.suspect;
    const { baseline } = host.learner;
    // An impaired line makes every host late at times.
    if (!baseline || host.learner.doubtful || line.impairment) return null;
    const count =
        PROBES * Math.max(1, Math.round(CONFIG.intervalMs / intervalMs));
    const slow = sentBetween(own, line.soundSinceMs)
        .filter(({ rating }) => rating !== "missing")
        .slice(-count)
        .filter(
            (reading) =>
                isLate(reading) && reading.excessMs > slowMarginMs(baseline),
        );
    if (slow.length < SLOW_SHARE * count) return null;
    return serviceFault(stream, {
        symptom: "slow",
        startMs: sentMsOf(slow[0]),
        endMs: sentMsOf(slow.at(-1)) + intervalMs,
        size: medianExcessMs(slow),
    });
};
