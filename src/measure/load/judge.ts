// What a test's measurements mean. A grade must be earned on a line that was shown to be full.
import {
    DIRECTIONS,
    type Direction,
    type DirectionResult,
    type LoadResult,
} from "../../model/load-test";
import { median, quantile } from "../../model/figures/statistics";
import type { Fill } from "./plan";

const GRADES = [
    { grade: "A+", underMs: 5 },
    { grade: "A", underMs: 30 },
    { grade: "B", underMs: 60 },
    { grade: "C", underMs: 200 },
    { grade: "D", underMs: 400 },
] as const;
export type Grade = (typeof GRADES)[number]["grade"] | "F" | "none";

/** Less than this is no evidence of a queue. */
const QUEUE_MS = 5;
/** A load delays any device a little, and that is taken off. This much means that it cannot keep up. */
const BUSY_MS = 10;
export const GOOD_UNDER_MS = 60;
const LEAST_PROBES = 5;
/** Queue management is set a little below the line's rate. */
const KNOWN_RATE_SHARE = 0.75;

/** How much later than usual each probe was, when idle and in one direction's load. */
export interface Excesses {
    readonly idle: readonly number[];
    readonly loaded: readonly number[];
}

const riseMs = ({ idle, loaded }: Excesses, share: number): number =>
    (quantile(loaded, share) ?? 0) - (quantile(idle, share) ?? 0);

/** `knownMbps` is the rate at which an earlier test filled this direction. Null if too few probes came back. */
export function judgeDirection(
    { mbps, capped, deviceMs }: Fill,
    hosts: Excesses,
    knownMbps: number | null,
): DirectionResult | null {
    if (hosts.loaded.length < LEAST_PROBES && !capped) return null;
    const lateMs = median(hosts.loaded) ?? 0;
    const addedMs = Math.max(0, lateMs - deviceMs);
    // A small buffer is often empty, so it shows best in the later probes.
    const queued = Math.max(lateMs, riseMs(hosts, 0.75)) - deviceMs >= QUEUE_MS;
    const known =
        knownMbps !== null &&
        mbps >= KNOWN_RATE_SHARE * knownMbps &&
        mbps <= knownMbps / KNOWN_RATE_SHARE;
    const busy = deviceMs >= BUSY_MS && deviceMs > 0.3 * lateMs;
    return {
        mbps: Number(mbps.toPrecision(4)),
        addedMs: Math.round(10 * addedMs) / 10,
        limit: capped
            ? "cap"
            : busy
              ? "device"
              : queued || known
                ? null
                : "no-queue",
    };
}

export function worseDirection(
    result: Record<Direction, DirectionResult>,
): Direction {
    return result.upload.addedMs > result.download.addedMs
        ? "upload"
        : "download";
}

/** A bad grade stands on a line that was not even full, unless the device itself made the delay. */
export function gradeOf(result: Record<Direction, DirectionResult>): Grade {
    const { addedMs, limit } = result[worseDirection(result)];
    const unfilled = DIRECTIONS.some((direction) => result[direction].limit);
    if (limit === "device" || (unfilled && addedMs < GOOD_UNDER_MS))
        return "none";
    return GRADES.find(({ underMs }) => addedMs < underMs)?.grade ?? "F";
}

/** The queue is before the router if its latency rose too. A router's slow page can hide a short one. */
export function queuePlaceOf(
    { addedMs, limit }: DirectionResult,
    router: Excesses,
    deviceMs = 0,
): LoadResult["place"] {
    if (addedMs < QUEUE_MS) return "none";
    if (
        limit === "device" ||
        Math.min(router.idle.length, router.loaded.length) < LEAST_PROBES
    )
        return "unknown";
    const spreadMs =
        (quantile(router.idle, 0.75) ?? 0) - (quantile(router.idle, 0.25) ?? 0);
    // About two standard errors of the difference between the medians.
    const doubtMs =
        2 *
        spreadMs *
        Math.sqrt(1 / router.idle.length + 1 / router.loaded.length);
    const routerMs = riseMs(router, 0.5) - deviceMs;
    if (routerMs >= addedMs / 2)
        return routerMs > doubtMs && addedMs > doubtMs ? "wifi" : "unknown";
    return addedMs - routerMs > doubtMs && addedMs > doubtMs
        ? "line"
        : "unknown";
}

/** The user says that these are the line's speeds, so it was full although no queue formed. */
export function confirmed(result: LoadResult): LoadResult {
    const filled = (one: DirectionResult): DirectionResult =>
        one.limit === "no-queue" ? { ...one, limit: null } : one;
    return {
        ...result,
        download: filled(result.download),
        upload: filled(result.upload),
    };
}
