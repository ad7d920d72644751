import { CONFIG } from "../../model/config";
import type { Check } from "../../model/measurement";
import { isWitness } from "../../model/target";
import type { RatedStream, Stream } from "../types";
import { isBeingLearned } from "./baseline";
import { answersOn, burstsIn, noteBursts } from "./bursts";
import { levelOf } from "./level";
import { lossTrials } from "./loss-trials";
import { followNames, UNKNOWN_NAMES } from "./name-service";
import { suspectsIn } from "./own-readings";
import { rateReadings } from "./ratings";
import { noteRenewals } from "./renewals";
import { sharedPathOf } from "./shared-path";

/** Call once the drops are known. While the line is `cut` or partly blocked, nothing can be said of names. */
export function rateStream(
    stream: Stream,
    checks: readonly Check[],
    cut: boolean,
): RatedStream {
    const { line, allHosts, nowMs, timeoutMs } = stream;
    noteRenewals(stream);
    rateReadings(stream);
    const levelMs = levelOf(stream);
    // After a calm window, every baseline has fallen to what it should be.
    const calm =
        line.faults.length === 0 && nowMs - line.sinceMs > CONFIG.windowMs;
    for (const host of allHosts.filter(({ target }) => isWitness(target)))
        if (isBeingLearned(host))
            host.lineDelayMs = Math.max(host.lineDelayMs, levelMs);
        else if (calm) host.lineDelayMs = 0;
    const { status } = line.names;
    const blocked = line.blockages.some(
        ({ finding, found, sparedMs }) =>
            finding !== "udp" &&
            (found ? sparedMs.size === 0 : status !== "down"),
    );
    line.names =
        cut || blocked ? UNKNOWN_NAMES : followNames(stream, checks, levelMs);
    if (line.names.status !== status) rateReadings(stream);

    const horizonMs = Math.min(line.lifeMs, nowMs - timeoutMs);
    const settled = { ...stream, horizonMs };
    const path = sharedPathOf(settled);
    const answers = answersOn(path);
    const bursts = burstsIn(answers, path.stepMs);
    for (const { readings } of allHosts) noteBursts(readings, path, bursts);
    const [trials, suspects] = [lossTrials(path), suspectsIn(settled)];
    return { ...settled, path, answers, bursts, trials, levelMs, suspects };
}
