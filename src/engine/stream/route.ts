// A route is at fault when hosts of several operators suffer together while the rest are fine.
import { median, quantile } from "../../model/figures/statistics";
import { operatorOf } from "../../model/operator";
import type { HostState, RatedStream, Stream } from "../types";
import { isLevelAgain } from "./level";
import { isAnswered, sentMsOf } from "./reading";

/** Fewer may be one cloud and the services that it runs. */
const OPERATORS = 3;
/** The control: this many hosts must be fine, and this share of all. */
const FINE = { hosts: 2, share: 0.2 };
/** A host is further away by at least this, and by this many of the line's spreads. A fine one has moved by under this share of that. */
const SHIFT = { ms: 25, spreads: 3, fineShare: 0.33 };
/** Hosts that began within this of each other began together. */
const TOGETHER_MS = 20_000;
/** A smaller shift is a detour that nobody notices. */
export const LITTLE_SHIFT_MS = 100;

export function isRouteSplit(
    hit: readonly HostState[],
    fine: number,
    { hosts }: Stream,
): boolean {
    return (
        fine >= Math.max(FINE.hosts, FINE.share * hosts.length) &&
        hit.length >= OPERATORS &&
        new Set(hit.map(({ target }) => operatorOf(target.url))).size >=
            OPERATORS
    );
}

interface Shift {
    readonly hit: readonly {
        readonly host: HostState;
        readonly addedMs: number;
    }[];
    readonly fine: readonly HostState[];
    readonly addedMs: number;
    readonly startMs: number;
}

/** The hosts whose latest `count` answers were nearly all later than the line makes them, if they make a route. */
export function findShift(stream: RatedStream, count: number): Shift | null {
    const { levelMs } = stream;
    const leastMs = Math.max(
        SHIFT.ms,
        SHIFT.spreads * stream.spreadMs,
        SHIFT.fineShare * levelMs,
    );
    const seen = stream.hosts.flatMap((host) => {
        const excessesMs = host.readings
            .slice(-2 * count)
            .filter(
                ({ rating }) =>
                    rating === "on-time" ||
                    rating === "late" ||
                    rating === "reconnected",
            )
            .map(({ excessMs }) => excessMs - levelMs)
            .slice(-count);
        return excessesMs.length < count ||
            host.learner.doubtful ||
            isLevelAgain(median(excessesMs) ?? 0, levelMs)
            ? []
            : {
                  host,
                  addedMs: median(excessesMs) ?? 0,
                  leastMs: quantile(excessesMs, 1 / count) ?? 0,
              };
    });
    const shifted = seen
        .filter((one) => one.leastMs >= leastMs)
        .map((one) => {
            const { readings } = one.host;
            const before = readings.findLastIndex(
                (reading) =>
                    isAnswered(reading) &&
                    reading.excessMs - levelMs < one.leastMs / 2,
            );
            return {
                ...one,
                startMs: sentMsOf(readings[before + 1] ?? readings.at(-1)),
            };
        });
    const startMs = median(shifted.map((one) => one.startMs)) ?? 0;
    const together = shifted.filter(
        (one) =>
            Math.abs(one.startMs - startMs) <=
            TOGETHER_MS + 2 * stream.intervalMs,
    );
    const addedMs = median(together.map((one) => one.addedMs)) ?? 0;
    const fine = seen
        .filter((one) => one.addedMs < SHIFT.fineShare * addedMs)
        .map(({ host }) => host);
    if (
        !isRouteSplit(
            together.map(({ host }) => host),
            fine.length,
            stream,
        )
    )
        return null;
    // Noise keeps some that have moved as far from showing it in every answer.
    const hit = seen.filter(
        (one) =>
            together.some(({ host }) => host === one.host) ||
            (one.addedMs > addedMs / 2 && one.addedMs < 2 * addedMs),
    );
    return {
        hit,
        fine,
        addedMs,
        startMs: Math.min(...together.map((one) => one.startMs)),
    };
}
