import { median } from "../statistics";
import { down, failingRun } from "./drops";
import { sentBetween } from "./reading";
import { DOWN_STREAK } from "./schedule";
import { isBroad, type Stream } from "./stream";
import type { Trouble } from "./trouble";

/** Most hosts stay silent while a few answer, as when a provider loses a route. */
export function findPartialOutage({
    hosts,
    readings,
    nowMs,
    intervalMs,
}: Stream): Trouble | null {
    const runs = hosts.map((host) => ({
        host,
        run: failingRun(host, Infinity),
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
    // A host that fell silent before the rest has its own trouble.
    const startsMs = silent.map(({ run }) => run[0]?.sentMs ?? nowMs);
    const earliestMs = (median(startsMs) ?? nowMs) - 1.25 * intervalMs;
    const sinceMs = Math.min(...startsMs.filter((ms) => ms >= earliestMs));
    return down(
        silent.map(({ host }) => host),
        sinceMs,
        nowMs,
    );
}
