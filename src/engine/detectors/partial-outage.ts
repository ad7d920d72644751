// Most hosts stay silent while a few answer, as when a provider loses a route.
// If all do while the checks get through, a filter stands in the way.
import { CONFIG } from "../../model/config";
import { medianOf } from "../figures";
import { isAnswered, isLate, sentBetween, targetsOf } from "../stream/reading";
import { hostsOf } from "../stream/route";
import { commonStartMs, isBroad } from "../stream/stream";
import { type Detector, dropOf, failingRun, silentRun } from "./detector";

/** As for a single service: one or two lost probes happen on any line. */
const SILENT_PROBES = CONFIG.downStreak;

/**
 * Whatever excuses them, this long a silence of every host is an outage. That of
 * most is not: after a new address, dead connections hang for longer.
 */
const EXCUSED_MS = 10_000;

export const detectPartialOutage: Detector = (stream, { sinceMs }) => {
    const { hosts, readings, line, nowMs, intervalMs } = stream;

    const allHang = hosts.every((host) => {
        const startMs = silentRun(host)[0]?.sentMs ?? nowMs;
        return startMs > sinceMs(host) && nowMs - startMs > EXCUSED_MS;
    });
    const failing = hosts
        .map((host) => ({
            host,
            run: (allHang ? silentRun : failingRun)(host),
        }))
        .filter(({ run }) => run.length >= SILENT_PROBES);
    const allFail = failing.length === hosts.length;
    // Refusals come from a service or a filter, unless nothing else answers at all.
    const silent = failing.filter(
        ({ run }) => allFail || run.at(-1)?.outcome !== "refused",
    );
    if (!isBroad(silent.length, hosts.length)) return null;

    // Behind a deep queue, or as a drop begins, the rest are not prompt either.
    const latestMs = medianOf(silent, ({ run }) => run[1]?.sentMs ?? nowMs);
    const restPrompt = sentBetween(readings, latestMs).some(
        (reading) => isAnswered(reading) && !isLate(reading),
    );
    if (!restPrompt && !allFail) return null;

    const startsMs = silent.map(({ run }) => run[0]?.sentMs ?? nowMs);
    const drop = {
        ...dropOf(stream, commonStartMs(startsMs, intervalMs), nowMs),
        hosts: targetsOf(hostsOf(silent)),
    };
    return allFail && line.lives.some(({ endMs }) => endMs > latestMs)
        ? { ...drop, kind: "filter", cause: "connection", evidence: null }
        : drop;
};
