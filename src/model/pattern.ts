import type { Symptom } from "./fault";
import type { Side } from "./incident";
import type { Span } from "./span";

/** What keeps happening. A spike is a delay that is too short for an incident. */
export type Trouble = "drop" | "dns" | "spike" | Exclude<Symptom, "down">;

export interface DailyPattern {
    readonly type: "daily";
    readonly trouble: Trouble;
    readonly side: Side;
    /** In minutes from midnight. It can run past midnight, and `toMinute` is then the smaller. */
    readonly fromMinute: number;
    readonly toMinute: number;
    readonly on: "all" | "weekdays" | "weekends";
    /** Of the days on which these hours were measured, how many had the trouble then. */
    readonly hitDays: number;
    readonly measuredDays: number;
}

export interface PeriodicPattern extends Span {
    readonly type: "periodic";
    readonly trouble: Trouble;
    readonly side: Side;
    readonly periodMs: number;
    readonly count: number;
}

export type Pattern = DailyPattern | PeriodicPattern;

/** What some stretch of measuring came to. Null where there is nothing to go on. */
export interface Figures {
    readonly badPercent: number | null;
    readonly dropsPerDay: number | null;
    readonly lossPercent: number | null;
    readonly jitterMs: number | null;
    readonly latencyMs: number | null;
    readonly routerMs: number | null;
    readonly routerJitterMs: number | null;
    readonly downloadMbps?: number | null;
}

export interface BeforeAndAfter {
    readonly outcome: "better" | "worse" | "same" | "too-early";
    /** Why it is too early: days are missing on one side, or the hours of the trouble on the second. */
    readonly lacks?: "first" | "second" | "hours";
    readonly waitDays: number;
    readonly hours: number;
    readonly days: readonly [number, number];
    readonly rows: readonly {
        readonly figure: keyof Figures;
        readonly values: readonly [number | null, number | null];
        readonly change: "better" | "worse" | "unproven" | "none";
    }[];
}

export const isSameBeat = (
    one: Pattern,
    { periodMs }: PeriodicPattern,
): boolean =>
    one.type === "periodic" &&
    Math.abs(one.periodMs - periodMs) < 0.1 * periodMs;

/** Fewer make no period. */
export const LEAST_BEATS = 4;
