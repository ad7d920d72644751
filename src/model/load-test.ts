// The time of a load test is the user's own doing, so the monitor neither judges nor records it.
import type { Span } from "./span";
import type { SpeedPlan } from "./speed-plan";

export const DIRECTIONS = ["download", "upload"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** Why a direction may not have been filled. Without a queue, a slow server cannot be ruled out. */
export const LOAD_LIMITS = ["cap", "device", "no-queue"] as const;
export const QUEUE_PLACES = ["wifi", "line", "unknown", "none"] as const;

export interface DirectionResult {
    readonly mbps: number;
    readonly addedMs: number;
    /** Null if the line was filled. */
    readonly limit: (typeof LOAD_LIMITS)[number] | null;
}

export interface LoadResult extends Record<Direction, DirectionResult> {
    readonly idleMs: number;
    readonly place: (typeof QUEUE_PLACES)[number];
    readonly megabytes: number;
    /** The host name of the download's server. */
    readonly server: string;
}

/** While it runs, its end is the latest possible, in case its tab dies. */
export interface LoadTest extends Span {
    readonly id: string;
    /** One that failed or was cancelled has `result` null. */
    readonly running: boolean;
    readonly result: LoadResult | null;
    readonly network?: string;
    /** The speeds that the line was sold as at the time. */
    readonly plan?: SpeedPlan;
    readonly scheduled?: boolean;
}

/** Sockets go on sending after a transfer is aborted, so a test's time lasts this much longer. */
export const SETTLE_MS = 6000;
export const MAX_LOAD_MS = 35_000;
const KEPT = 20;

export const testDuring = (
    tests: readonly LoadTest[],
    startMs: number,
    endMs = startMs,
): LoadTest | undefined =>
    tests.find((test) => endMs >= test.startMs && startMs < test.endMs);

/** If two tabs start one at once, each keeps the earlier, in whichever order it hears of them. */
export function withLoadTest(
    tests: readonly LoadTest[],
    test: LoadTest,
): readonly LoadTest[] {
    const others = tests.filter(({ id }) => id !== test.id);
    const rival = testDuring(others, test.startMs, test.endMs);
    if (rival && rival.id < test.id) return tests;
    return [...others.filter((other) => other !== rival).slice(-KEPT), test];
}
