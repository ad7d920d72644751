import type { Check } from "../../model/measurement";
import { answersOn, burstsIn, noteBursts, type Burst } from "./bursts";
import { lossTrials, type Trial } from "./loss-trials";
import { followNames, UNKNOWN_NAMES } from "./name-service";
import { rateReadings } from "./ratings";
import type { Reading } from "./reading";
import { noteRenewals } from "./renewals";
import { sharedPathOf, type SharedPath } from "./shared-path";
import type { Stream } from "./stream";

/** The stream once each probe has been compared with its host's baseline. */
export interface RatedStream extends Stream {
    /** All is reported, and no drop is in doubt, up to here. */
    readonly horizonMs: number;
    readonly path: SharedPath;
    /** The shared path's answers of the last minute, or more where probes are few. */
    readonly answers: readonly Reading[];
    readonly bursts: readonly Burst[];
    readonly trials: readonly Trial[];
}

/** Call once the drops are known. While the line is `cut` or partly blocked, nothing can be said of names. */
export function rateStream(
    stream: Stream,
    checks: readonly Check[],
    namesWorked: boolean,
    cut: boolean,
): RatedStream {
    const { line, allHosts, nowMs, timeoutMs } = stream;
    noteRenewals(stream);
    rateReadings(stream);
    const { status } = line.names;
    line.names =
        cut || line.blockage
            ? UNKNOWN_NAMES
            : followNames(line, checks, namesWorked, nowMs);
    if (line.names.status !== status) rateReadings(stream);

    const horizonMs = Math.min(line.search.lifeMs, nowMs - timeoutMs);
    const path = sharedPathOf(stream, horizonMs);
    const answers = answersOn(path);
    const bursts = burstsIn(answers, path.stepMs);
    for (const { readings } of allHosts) noteBursts(readings, path, bursts);
    return {
        ...stream,
        horizonMs,
        path,
        answers,
        bursts,
        trials: lossTrials(path),
    };
}
