// All internet hosts share the first miles, so their probes are one stream about that path.
import { CONFIG, type Timing } from "../../model/config";
import type { HostState } from "../state/host-state";
import { median } from "../../model/figures/statistics";
import { isInternet } from "../../model/target";
import { learn, usualMs } from "./baseline";
import type { Probe } from "../../core/line/probe";
import { indexAt, type Reading } from "./reading";

/** What the signatures are read from. */
export interface Stream extends Timing {
    readonly nowMs: number;
    /** The internet hosts that have answered, or all of them if none has. */
    readonly hosts: readonly HostState[];
    readonly noneReached: boolean;
    /** The internet hosts' probes, in the order in which they were sent. */
    readonly readings: readonly Reading[];
    /** The time from one probe to the next. */
    readonly stepMs: number;
    /** The spread of a typical host: the noise of this line on a good day. */
    readonly spreadMs: number;
}

const MIN_ROUNDS = 30;
/** Bounds the work for a long list. */
const MAX_READINGS = 12_000;

export function streamOf(
    all: readonly HostState[],
    readings: readonly Reading[],
    { intervalMs, timeoutMs }: Timing,
    nowMs: number,
): Stream {
    const internet = all.filter(({ target }) => isInternet(target));
    const reached = internet.filter(
        (host) => host.reached || usualMs(host.learner) !== null,
    );
    const noneReached = reached.length === 0;
    const hosts = noneReached ? internet : reached;
    const spreadMs =
        median(
            hosts.flatMap(({ learner }) => learner.baseline?.spreadMs ?? []),
        ) ?? 0;
    const stepMs = intervalMs / Math.max(1, hosts.length);
    return {
        intervalMs,
        timeoutMs,
        nowMs,
        hosts,
        noneReached,
        readings,
        stepMs,
        spreadMs,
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
        const host = byId.get(probe.hostId);
        if (!host) continue;
        if (probe.outcome === "answered" && !probe.setUp)
            learn(host.learner, probe.elapsedMs);
        const index = indexAt(host.readings, probe.sentMs);
        const known = host.readings[index];
        if (known?.probe.sentMs === probe.sentMs) {
            known.probe = probe;
            if (probe.outcome === "void")
                withdraw(known, [host.readings, readings]);
            continue;
        }
        if (probe.outcome === "void") continue;
        const reading: Reading = {
            probe,
            mark: "unjudged",
            excessMs: 0,
            resent: false,
            burstSize: 0,
        };
        host.readings.splice(index, 0, reading);
        if (isInternet(host.target))
            readings.splice(indexAt(readings, probe.sentMs), 0, reading);
    }
}

function withdraw(reading: Reading, lists: readonly Reading[][]): void {
    for (const list of lists) {
        const index = list.lastIndexOf(reading);
        if (index >= 0) list.splice(index, 1);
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
        readings.at(-MAX_READINGS)?.probe.sentMs ?? -Infinity,
    );
    for (const list of [readings, ...hosts.map((host) => host.readings)])
        list.splice(0, indexAt(list, keptFromMs));
}

/** No request lives longer. */
export function lifetimeMs({ timeoutMs }: Timing): number {
    return timeoutMs + CONFIG.lingerMs;
}

/** More than "a few": every host, or most of them and at least three. */
export function isBroad(count: number, total: number): boolean {
    return count >= 2 && (count === total || (count >= 3 && count * 2 > total));
}
