import type { HostState } from "../state/host-state";
import { median } from "../../model/figures/statistics";
import { commonStartMs, down } from "./drop";
import type { Probe } from "../../core/line/probe";
import { sentBetween } from "../stream/reading";
import { DOWN_STREAK } from "../../measure/worker/schedule";
import { isBroad, type Stream } from "../stream/stream";
import type { Span, Trouble } from "../../core/line/trouble";

/** Most hosts stay silent while a few answer, as when a provider loses a route. */
export function findPartialOutage(
    { hosts, readings, nowMs, intervalMs }: Stream,
    lives: readonly Span[],
): Trouble | null {
    const runs = hosts.map((host) => ({
        host,
        run: failingRun(host),
    }));
    const failing = runs.filter(({ run }) => run.length >= DOWN_STREAK);
    // Refusals come from a service or a filter, unless nothing else answers at all.
    const silent =
        failing.length === hosts.length
            ? failing
            : failing.filter(({ run }) => run.at(-1)?.outcome !== "refused");
    if (!isBroad(silent.length, hosts.length)) return null;
    // Behind a deep queue, or as a drop begins, the rest are not prompt either.
    const latestMs =
        median(silent.map(({ run }) => run[1]?.sentMs ?? nowMs)) ?? nowMs;
    const restPrompt = sentBetween(readings, latestMs).some(
        ({ mark, probe }) => probe.outcome === "answered" && mark !== "late",
    );
    if (!restPrompt && failing.length < hosts.length) return null;
    const sinceMs = commonStartMs(
        silent.map(({ run }) => run[0]?.sentMs ?? nowMs),
        intervalMs,
    );
    const outage = down(
        silent.map(({ host }) => host),
        sinceMs,
        nowMs,
    );
    const checksPass = lives.some(({ endMs }) => endMs > latestMs);
    return checksPass && failing.length === hosts.length
        ? { ...outage, barrier: "filter" }
        : outage;
}

/** The probes that a host has left unanswered in a row, outside drops. */
function failingRun({ readings }: HostState): Probe[] {
    const run: Probe[] = [];
    for (let index = readings.length - 1; index >= 0; index--) {
        const reading = readings[index];
        if (!reading || reading.probe.outcome === "answered") break;
        if (reading.mark !== "caught") run.push(reading.probe);
    }
    return run.reverse();
}
