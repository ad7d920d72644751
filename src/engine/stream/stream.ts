// All internet hosts share the first miles, so their probes are one stream about that path.
import { CONFIG } from "../../model/config";
import { median } from "../../model/figures/statistics";
import type { Probe } from "../../model/measurement";
import type { Timing } from "../../model/plan";
import { type HostState, Reading, type Stream } from "../types";
import { learn, usualMs } from "./baseline";
import { indexAt, isAlive, isAnswered, isWatched } from "./reading";
import { findStandingDelay, NO_STANDING_DELAY } from "./standing-delay";

/** With a long interval, the stream is kept for longer than the window. */
const MIN_ROUNDS = 30;
/** Bounds the work for a long list. */
const MAX_READINGS = 12_000;
/** Two hosts may share an operator. */
const BROAD_HOSTS = 3;
/** Hosts take turns, so those that fail together begin within about this many intervals. */
const TOGETHER_INTERVALS = 1.25;

/** `accepted` says that the user calls this line normal. */
export function streamOf(
    allHosts: readonly HostState[],
    { intervalMs, timeoutMs }: Timing,
    given: Pick<Stream, "line" | "nowMs" | "accepted">,
): Stream {
    const internet = allHosts.filter(isWatched);
    const reached = internet.filter(
        (one) => one.reached || usualMs(one) !== null,
    );
    // One that has fallen silent too says nothing of itself.
    const hosts =
        reached.length > 1 || reached.some(isAlive) ? reached : internet;
    const spreadsMs = hosts.flatMap(({ baseline }) => baseline?.spreadMs ?? []);
    return {
        ...given,
        intervalMs,
        timeoutMs,
        hosts,
        allHosts,
        noneReached: reached.length === 0,
        standing: given.accepted
            ? NO_STANDING_DELAY
            : findStandingDelay(allHosts),
        readings: given.line.readings,
        stepMs: intervalMs / Math.max(1, hosts.length),
        spreadMs: median(spreadsMs) ?? 0,
    };
}

/** Files each probe with its host and, if that is on the internet, in `readings`. */
export function addProbes(
    hosts: readonly HostState[],
    readings: Reading[],
    probes: readonly Probe[],
): void {
    const byId = new Map(hosts.map((host) => [host.target.id, host]));
    for (const probe of probes) {
        const { hostId, sentMs, outcome, elapsedMs, setUp = false } = probe;
        const host = byId.get(hostId);
        if (!host) continue;
        const next = host.readings[indexAt(host.readings, sentMs)];
        const known = next?.sentMs === sentMs ? next : undefined;
        if (outcome === "answered" && !setUp && !(known && isAnswered(known)))
            learn(host, elapsedMs);
        const reading = known ?? new Reading(host, sentMs);
        Object.assign(reading, { outcome, elapsedMs, setUp });
        for (const list of [host.readings, readings])
            if (outcome === "void") {
                const index = list.lastIndexOf(reading);
                if (index >= 0) list.splice(index, 1);
            } else if (!known && (list !== readings || isWatched(host)))
                list.splice(indexAt(list, sentMs), 0, reading);
    }
}

export function forgetOldProbes(
    hosts: readonly HostState[],
    readings: Reading[],
    intervalMs: number,
    nowMs: number,
): void {
    const keptFromMs = Math.max(
        nowMs - Math.max(CONFIG.windowMs, MIN_ROUNDS * intervalMs),
        readings.at(-MAX_READINGS)?.sentMs ?? -Infinity,
    );
    for (const list of [readings, ...hosts.map((host) => host.readings)])
        list.splice(0, indexAt(list, keptFromMs));
}

/** No request lives longer. */
export const lifetimeMs = (plan: Timing): number =>
    plan.timeoutMs + CONFIG.lingerMs;

/** More than "a few": every host, or most of them and at least three. */
export const isBroad = (count: number, total: number): boolean =>
    count >= 2 &&
    (count === total || (count >= BROAD_HOSTS && count * 2 > total));

/** When hosts began to fail together. One that began well before the rest has its own trouble. */
export function commonStartMs(
    startsMs: readonly number[],
    intervalMs: number,
): number {
    const earliestMs =
        (median(startsMs) ?? 0) - TOGETHER_INTERVALS * intervalMs;
    return Math.min(...startsMs.filter((ms) => ms >= earliestMs));
}
