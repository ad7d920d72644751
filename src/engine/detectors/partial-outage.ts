// Most hosts stay silent while a few answer, as when a provider loses a route.
// If all do while the checks get through, a filter stands in the way.
import { CONFIG } from "../../model/config";
import { median } from "../../model/figures/statistics";
import { isAnswered, isLate, sentBetween } from "../stream/reading";
import { commonStartMs, isBroad } from "../stream/stream";
import { dropEvidence, failingRun, outageOf, type Detector } from "./detector";

/** As for a single service: one or two lost probes happen on any line. */
const SILENT_PROBES = CONFIG.downStreak;

export const detectPartialOutage: Detector = (stream) => {
    const { hosts, readings, line, nowMs, intervalMs } = stream;
    const failing = hosts
        .map((host) => ({ host, run: failingRun(host) }))
        .filter(({ run }) => run.length >= SILENT_PROBES);
    const allFail = failing.length === hosts.length;
    // Refusals come from a service or a filter, unless nothing else answers at all.
    const silent = allFail
        ? failing
        : failing.filter(({ run }) => run.at(-1)?.outcome !== "refused");
    if (!isBroad(silent.length, hosts.length)) return null;

    // Behind a deep queue, or as a drop begins, the rest are not prompt either.
    const latestMs =
        median(silent.map(({ run }) => run[1]?.sentMs ?? nowMs)) ?? nowMs;
    const restPrompt = sentBetween(readings, latestMs).some(
        (reading) => isAnswered(reading) && !isLate(reading),
    );
    if (!restPrompt && !allFail) return null;

    const startMs = commonStartMs(
        silent.map(({ run }) => run[0]?.sentMs ?? nowMs),
        intervalMs,
    );
    const outage = outageOf(
        silent.map(({ host }) => host),
        startMs,
        nowMs,
    );
    const checksPass = line.lives.some(({ endMs }) => endMs > latestMs);
    return {
        faults: [
            checksPass && allFail
                ? {
                      ...outage,
                      kind: "filter",
                      cause: "connection",
                      evidence: null,
                  }
                : { ...outage, kind: "drop", evidence: dropEvidence(stream) },
        ],
    };
};
