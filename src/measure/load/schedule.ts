// When a scheduled load test is due, and how much data it may use.
import type { LoadResult } from "../../model/load-test";
import { DAY_MS, HOUR_MS } from "../../model/span";
import {
    MONTHLY_CAP_MB,
    type SpeedPlan,
    type TestTurn,
} from "../../model/speed-plan";
import { CAP_MB, PHASE_MS } from "./plan";

/** The first test waits this long, so that the hosts have their idle times. */
export const FIRST_TEST_MS = 20_000;
/** Two tests lie at least this share of the interval apart. */
const LEAST_GAP = 0.25;
/** After a 429 or 403, the wait doubles within these bounds. */
const BACK_OFF_MS = { least: 6 * HOUR_MS, most: 2 * DAY_MS };
/** A cap this much above the plan's need lets a line that is faster than its plan show it. */
const HEADROOM = 1.6;

function monthOf(timeMs: number): string {
    const date = new Date(timeMs);
    return `${date.getFullYear()}-${date.getMonth() + 1}`;
}

/** The turn as it stands now. A new interval starts afresh, but the month's data and a back-off stay. */
export function turnAt(
    stored: TestTurn | undefined,
    everyMs: number,
    nowMs: number,
): TestTurn {
    const month = monthOf(nowMs);
    const usedMb = stored?.month === month ? stored.usedMb : 0;
    // A clock that was set back must not put it off for long.
    const sound =
        stored && stored.dueMs - nowMs <= 2 * stored.everyMs + stored.backOffMs;
    if (
        sound &&
        (stored.everyMs === everyMs ||
            (stored.backOffMs > 0 && stored.dueMs > nowMs))
    )
        return { ...stored, everyMs, month, usedMb };
    return {
        everyMs,
        slotMs: nowMs,
        dueMs: nowMs,
        month,
        usedMb,
        backOffMs: 0,
    };
}

/** One test in each interval, anywhere in it, so that no hour of the day is always missed. */
export function turnAfter(
    turn: TestTurn,
    nowMs: number,
    random: number,
): TestTurn {
    const { everyMs } = turn;
    const slotMs =
        turn.slotMs +
        everyMs * (Math.floor((nowMs - turn.slotMs) / everyMs) + 1);
    const dueMs = Math.max(
        slotMs + random * everyMs,
        nowMs + LEAST_GAP * everyMs,
    );
    return { ...turn, slotMs, dueMs, backOffMs: 0 };
}

export function backedOff(
    turn: TestTurn,
    beforeMs: number,
    nowMs: number,
): TestTurn {
    const backOffMs = Math.min(
        BACK_OFF_MS.most,
        Math.max(BACK_OFF_MS.least, 2 * beforeMs),
    );
    return {
        ...turn,
        backOffMs,
        dueMs: Math.max(turn.dueMs, nowMs + backOffMs),
    };
}

/** About what one test uses: at the plan's speeds, or else as much as the last did. Null if neither is known. */
export function testMegabytes(
    { downloadMbps, uploadMbps }: SpeedPlan,
    last: LoadResult | null | undefined,
): number | null {
    const [down, up] = [
        downloadMbps ?? last?.download.mbps,
        uploadMbps ?? last?.upload.mbps,
    ];
    if (down === undefined && up === undefined) return null;
    return Math.ceil(
        ((down ?? up ?? 0) * PHASE_MS.download +
            (up ?? down ?? 0) * PHASE_MS.upload) /
            8000,
    );
}

/** The most that the next test may use, or null once the month's cap leaves too little for one. */
export function testCapMb(
    plan: SpeedPlan,
    last: LoadResult | null | undefined,
    usedMb: number,
): number | null {
    const neededMb = testMegabytes(plan, last);
    const leftMb = (plan.monthlyCapMb ?? MONTHLY_CAP_MB) - usedMb;
    if (leftMb < Math.max(neededMb ?? CAP_MB.min, (last?.megabytes ?? 0) / 2))
        return null;
    return Math.min(
        leftMb,
        CAP_MB.max,
        Math.max(CAP_MB.usual, HEADROOM * (neededMb ?? 0)),
    );
}
