// Most hosts stay silent while a few answer, as when a provider loses a route.
// If all do while the checks get through, a filter stands in the way.
import { CONFIG } from "../../model/config";
import { medianOf } from "../figures";
import {
    isAnswered,
    isRefused,
    sentBetween,
    targetsOf,
} from "../stream/reading";
import { hostsOf } from "../stream/route";
import { commonStartMs, isBroad } from "../stream/stream";
import {
    type Detector,
    dropOf,
    failingRun,
    silentRun,
    suspicionOf,
} from "./detector";

/** As for a single service: one or two lost probes happen on any line. */
const SILENT_PROBES = CONFIG.downStreak;

/**
 * Whatever excuses them, this long a silence of every host is an outage. That of
 * most takes a check, since after a new address dead connections hang for longer.
 */
const EXCUSED_MS = 10_000;

export const detectPartialOutage: Detector = (stream, { held, sinceMs }) => {
    const { hosts, readings, line, nowMs, intervalMs, timeoutMs } = stream;
    const allHang = hosts.every((host) => {
        const startMs = silentRun(host)[0]?.sentMs ?? nowMs;
        return startMs > sinceMs(host) && nowMs - startMs > EXCUSED_MS;
    });
    const sure = held || allHang || nowMs - line.missedMs < EXCUSED_MS;
    const runs = hosts.map((host) => ({
        host,
        run: (sure ? silentRun : failingRun)(host),
    }));
    const allFail = runs.every(({ run }) => run.length >= SILENT_PROBES);
    // Refusals come from a service or a filter, unless nothing else answers at all.
    const failing = runs.filter(
        ({ run }) =>
            run.length > 1 && (allFail || !run.slice(-1).some(isRefused)),
    );
    if (!isBroad(failing.length, hosts.length)) return null;
    const silent = failing.filter(
        ({ host, run }) =>
            sentBetween(run, sinceMs(host)).length >= SILENT_PROBES,
    );

    // Behind a deep queue, or as a drop begins, the rest are not prompt either.
    const latestMs = medianOf(silent, ({ run }) => run[1]?.sentMs ?? nowMs);
    const restPrompt = sentBetween(readings, latestMs).some(
        (reading) => isAnswered(reading) && reading.excessMs < timeoutMs,
    );
    if (!isBroad(silent.length, hosts.length) || !(restPrompt || allFail))
        return suspicionOf(hostsOf(failing));

    // It began when most hosts were silent, though some had been for long.
    const startsMs = runs.map(({ run }) => run[0]?.sentMs ?? nowMs);
    const drop = {
        ...dropOf(stream, commonStartMs(startsMs, intervalMs), nowMs),
        hosts: targetsOf(hostsOf(silent)),
    };
    return allFail && line.lives.some(({ endMs }) => endMs > latestMs)
        ? { ...drop, kind: "filter", cause: "connection", evidence: null }
        : drop;
};
