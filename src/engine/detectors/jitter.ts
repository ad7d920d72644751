// Every answer takes another time than the last, with no bursts and no calm between.
// It needs no baseline, so it is seen on a page that was opened in the middle of it.
import { mean, median, quantile } from "../../model/figures/statistics";
import { HOLD } from "../stream/bursts";
import { medianStepMs, stepsOf } from "../stream/jitter";
import {
    isAnswered,
    medianExcessMs,
    sentBetween,
    targetsOf,
} from "../stream/reading";
import { isBroad } from "../stream/stream";
import { type Detector, suspicionOf } from "./detector";

/** The median step that ruins a call, which is about 36 ms of jitter. A mobile line's is under 20. */
const STEP_MS = 31;
/** A larger step between two answers may be a retransmission or a slow server. */
const MOST_STEP_MS = 180;
/** It must go on through each part of the window. Where probes are few, that takes this many. */
const WINDOW = { ms: 40_000, probes: 160, parts: 4 };
/** Lost packets leave many answers untouched, and jitter none. So a third of the steps must be under this share of the median at most. */
const SMALL_STEPS = { share: 0.33, ofLimit: 0.58 };
/** Of a window's probes, this share must have given a step. */
const FILLED_SHARE = 0.2;
/** The figure that is shown leaves out what exceeds this many median steps. */
const SHOWN_UP_TO = 4;

export const detectJitter: Detector = (stream, { held, sinceMs }) => {
    const { hosts, horizonMs, stepMs, accepted, spreadMs } = stream.path;
    if (hosts.length < 2) return null;

    const windowMs = Math.max(WINDOW.ms, WINDOW.probes * stepMs);
    const partMs = windowMs / WINDOW.parts;
    const fromMs = Math.max(horizonMs - windowMs, sinceMs());
    // The user may have said that this is how the line is.
    const usualMs = accepted ? 2 * spreadMs : 0;
    const limitMs = Math.max(STEP_MS, usualMs) * (held ? HOLD : 1);

    const byHost = hosts.map((host) => stepsOf(host, fromMs));
    const all = byHost.flat();
    const small = all.filter((step) => step.stepMs <= MOST_STEP_MS);
    const exceeds = (since: number, until: number, share: number): boolean => {
        const stepsMs = small
            .filter(({ sentMs }) => sentMs >= since && sentMs < until)
            .map((step) => step.stepMs);
        const probes = (Math.min(until, horizonMs) - since) / stepMs;
        const smallMs = quantile(stepsMs, SMALL_STEPS.share) ?? 0;
        return (
            stepsMs.length >= FILLED_SHARE * probes &&
            (median(stepsMs) ?? 0) >= share * limitMs &&
            smallMs >= share * SMALL_STEPS.ofLimit * limitMs
        );
    };
    const parts = Array.from({ length: WINDOW.parts }, (_, part) => {
        const since = horizonMs - (part + 1) * partMs;
        return exceeds(since, since + partMs, held ? 1 : HOLD);
    });
    const hit = hosts.filter(
        (_, index) => medianStepMs(byHost[index] ?? []) >= HOLD * limitMs,
    );
    const found = held
        ? parts.slice(0, 2).includes(true)
        : !parts.includes(false) &&
          exceeds(horizonMs - windowMs, Infinity, 1) &&
          isBroad(hit.length, hosts.length);
    // Until that is settled, its late answers must not be taken for loss or for slow services.
    if (!found)
        return exceeds(horizonMs - partMs, Infinity, 1)
            ? suspicionOf(stream.hosts)
            : null;

    const typicalMs = medianStepMs(all);
    const shown = all.filter((step) => step.stepMs <= SHOWN_UP_TO * typicalMs);
    const answers = sentBetween(stream.readings, fromMs).filter(isAnswered);
    return {
        kind: "jitter",
        symptom: "unsteady",
        hosts: targetsOf(hit),
        startMs: held?.startMs ?? Math.round(horizonMs - windowMs),
        endMs: parts[0] || !held ? Math.round(horizonMs) : held.endMs,
        size: mean(shown.map((step) => step.stepMs)) ?? typicalMs,
        evidence: { stepMs: typicalMs, addedMs: medianExcessMs(answers) },
    };
};
