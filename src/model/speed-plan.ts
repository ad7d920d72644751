import { median } from "./figures/statistics";
import { DIRECTIONS, type Direction, type LoadTest } from "./load-test";

/** What a line is sold as, and how often to test it. Without an interval there are no scheduled tests. */
export interface SpeedPlan {
    readonly downloadMbps?: number;
    readonly uploadMbps?: number;
    readonly testEveryMinutes?: number;
    readonly monthlyCapMb?: number;
}

/** One network's place in the schedule. */
export interface TestTurn {
    readonly everyMs: number;
    /** The start of the interval in which the next test falls, and its time. */
    readonly slotMs: number;
    readonly dueMs: number;
    readonly month: string;
    readonly usedMb: number;
    /** How long the server was last left alone for, or 0. */
    readonly backOffMs: number;
}

export const MONTHLY_CAP_MB = 20_000;
export const PLAN_RANGES = {
    downloadMbps: [0.1, 100_000],
    uploadMbps: [0.1, 100_000],
    testEveryMinutes: [1, 10_080],
    monthlyCapMb: [1, 10_000_000],
} as const;

/** What else than the line may have limited a speed. */
export type SpeedDoubt = "wifi" | "maybe-wifi" | "device" | "server" | "cap";

/** Headers and the test itself take a little, so a line that gives this share of its plan is not below it. */
export const MEETS_PLAN = 0.9;

export interface Speed {
    readonly timeMs: number;
    readonly direction: Direction;
    readonly mbps: number;
    readonly planMbps: number | null;
    /** A speed with a doubt is left out of every claim. */
    readonly doubt: SpeedDoubt | null;
}

const LIMIT_DOUBTS = {
    cap: "cap",
    device: "device",
    "no-queue": "server",
} as const;
const PLACE_DOUBTS = {
    wifi: "wifi",
    unknown: "maybe-wifi",
    line: null,
    none: null,
} as const;

/** A test is held to the plan of its time, or to `present` if there was none yet. */
export function speedsOf(
    { startMs, result, plan }: LoadTest,
    present: SpeedPlan | undefined,
): Speed[] {
    if (!result) return [];
    return DIRECTIONS.map((direction) => {
        const { mbps, limit } = result[direction];
        const planMbps =
            plan?.[`${direction}Mbps`] ?? present?.[`${direction}Mbps`] ?? null;
        // Whatever limited a good result, the line gave at least that. To leave it out would count against the provider.
        const good = planMbps !== null && mbps >= MEETS_PLAN * planMbps;
        const doubt = good
            ? null
            : limit
              ? LIMIT_DOUBTS[limit]
              : PLACE_DOUBTS[result.place];
        return { timeMs: startMs, direction, mbps, planMbps, doubt };
    });
}

export const shareOfPlan = ({ mbps, planMbps }: Speed): number | null =>
    planMbps && mbps / planMbps;

/** The direction that falls furthest short. Undefined without a plan. */
export function worseSpeed(
    test: LoadTest,
    present: SpeedPlan | undefined,
): Speed | undefined {
    return speedsOf(test, present)
        .filter(({ planMbps }) => planMbps !== null)
        .sort((a, b) => (shareOfPlan(a) ?? 0) - (shareOfPlan(b) ?? 0))[0];
}

/** Whether a test is held to these speeds. One that was made without a plan is held to any. */
export const isHeldTo = (
    { plan }: LoadTest,
    speeds: SpeedPlan | undefined,
): boolean =>
    DIRECTIONS.every((direction) =>
        [undefined, speeds?.[`${direction}Mbps`]].includes(
            plan?.[`${direction}Mbps`],
        ),
    );

/** Tests in time order, split wherever the plan changed. */
export function byPlan(
    tests: readonly LoadTest[],
    present: SpeedPlan | undefined,
): LoadTest[][] {
    const runs: LoadTest[][] = [];
    let before = "";
    for (const test of tests.filter(({ result }) => result)) {
        const plan = speedsOf(test, present)
            .map(({ planMbps }) => planMbps)
            .join();
        if (plan !== before) runs.push([]);
        runs.at(-1)?.push(test);
        before = plan;
    }
    return runs;
}

/** The latest tests, if they were made under this plan. Those of an earlier contract say nothing of it. */
export const testsUnder = (
    tests: readonly LoadTest[],
    plan: SpeedPlan | undefined,
): readonly LoadTest[] =>
    tests.slice(tests.findLastIndex((test) => !isHeldTo(test, plan)) + 1);

/** The latest tests that were held to a mistaken plan, now held to the right one. */
export function corrected(
    tests: readonly LoadTest[],
    mistaken: SpeedPlan,
    { downloadMbps, uploadMbps }: SpeedPlan,
): LoadTest[] {
    return testsUnder(tests, mistaken).map((test) => ({
        ...test,
        plan: { downloadMbps, uploadMbps },
    }));
}

/** What the report claims of one direction, under one plan. */
export interface SpeedClaim {
    readonly counted: number;
    readonly leftOut: number;
    readonly medianMbps: number | null;
    readonly planMbps: number | null;
    readonly below: number;
}

export function claimOf(speeds: readonly Speed[]): SpeedClaim {
    const counted = speeds.filter(({ doubt }) => !doubt);
    return {
        counted: counted.length,
        leftOut: speeds.length - counted.length,
        medianMbps: median(counted.map(({ mbps }) => mbps)),
        planMbps: speeds.at(-1)?.planMbps ?? null,
        below: counted.filter((speed) => (shareOfPlan(speed) ?? 1) < MEETS_PLAN)
            .length,
    };
}
