// One look at the stream: the cuts, the ratings, all other detectors, and the arbiter.

import type { Check } from "../../model/measurement";
import { followBlockages } from "../stream/blockage";
import { noteDrops, noteFaults, noteChecks } from "../stream/line-state";
import { rateStream } from "../stream/rated-stream";
import type { RatedStream, Stream } from "../types";
import { arbitrate, detect, faultsIn, type Found, remember } from "./arbiter";
import { CUTS, OTHERS } from "./rules";

export interface Faults {
    readonly stream: RatedStream;
    readonly found: readonly Found[];
    /** Loss may be beginning, so it is worth probing the router more often. */
    readonly suspected: boolean;
}

export function findFaults(
    unrated: Stream,
    checks: readonly Check[],
    isPathInDoubt: (stream: RatedStream) => boolean,
): Faults {
    const { line, nowMs } = unrated;
    noteChecks(unrated, checks);
    followBlockages(unrated, checks);
    const early = detect(CUTS, unrated);
    const cuts = faultsIn(early).map(({ fault }) => fault);
    noteDrops(unrated, cuts);
    const cut = cuts.some(({ over }) => !over);
    const rated = rateStream(unrated, checks, cut);
    const stream = { ...rated, pathInDoubt: isPathInDoubt(rated) };
    const claims = [...early, ...detect(OTHERS, stream)];
    const found = arbitrate(claims, line.faults);
    const claimed = faultsIn(claims).map(({ detector }) => detector);
    noteFaults(stream, remember(line.faults, found, nowMs), claimed);
    const suspected = claims.some(
        (one) => one.detector === "loss" && "suspected" in one,
    );
    return { stream, found, suspected };
}
