// Finds the hours of the day in which trouble gathers. The control is the same history with each day's
// trouble turned to a random place within that day's measured time. That keeps its bursts, its bad days
// and the hours in which nobody measured, and breaks only the tie to the clock.

import type { DailyPattern } from "../../model/pattern";
import { BUCKET_MS } from "../store/records";
import type { Bucket } from "./buckets";
import { shuffleSource } from "./shuffle";

type Slot = Pick<Bucket, "startMs" | "day" | "minute">;
type Hours = Pick<DailyPattern, "fromMinute" | "toMinute">;
type Found = Omit<DailyPattern, "type" | "trouble" | "side">;

const DAY_MINUTES = 1440;
const STEP_MINUTES = BUCKET_MS / 60_000;
const STEPS = DAY_MINUTES / STEP_MINUTES;
/** In steps. From an hour on, windows begin and end on a quarter of an hour. */
const WINDOW = { fine: 12, grid: 3, longest: 192 };
/** It must beat them all, which chance does once in a thousand. */
const SHUFFLES = 999;
/** Long faults pile up towards the end of each stretch of measuring. Their starts do not, so those must beat this many too. */
const START_SHUFFLES = 49;
const LEAST = { days: 3, share: 0.5 };
/** Days of the other kind were spared if they are this unlikely to have been so by chance. */
const SPARED_CHANCE = 0.05;
/** The rest of the measured time must be this share of it, and this much calmer. */
const REST = { share: 0.2, times: 2.5 };
const MOST_WINDOWS = 2;

const isWithin = (minute: number, { fromMinute, toMinute }: Hours): boolean =>
    (minute - fromMinute + DAY_MINUTES) % DAY_MINUTES <
    (toMinute - fromMinute + DAY_MINUTES) % DAY_MINUTES;

/** Hours that run past midnight belong to the day on which they began. */
const dayOf = ({ day, minute }: Slot, { fromMinute }: Hours): number =>
    minute < fromMinute ? day - 1 : day;
/** Day 0 was a Thursday. */
const kindOf = (day: number): Found["on"] =>
    (day + 3) % 7 < 5 ? "weekdays" : "weekends";

export const isDuring = (
    slot: Slot,
    found: Hours & Pick<Found, "on">,
): boolean =>
    isWithin(slot.minute, found) &&
    (found.on === "all" || found.on === kindOf(dayOf(slot, found)));

/** `bad` holds the starts of the buckets that had the trouble, and `begun` of those in which it began. */
export function findDaily(
    measured: readonly Slot[],
    bad: ReadonlySet<number>,
    begun: ReadonlySet<number>,
    windows = MOST_WINDOWS,
): Found[] {
    const hours =
        windows > 0 &&
        busiestHours(measured, begun, START_SHUFFLES) &&
        busiestHours(measured, bad, SHUFFLES);
    if (!hours) return [];
    const rest = measured.filter(({ minute }) => !isWithin(minute, hours));
    const hits = (slots: readonly Slot[]): number =>
        slots.filter(({ startMs }) => bad.has(startMs)).length;
    const inside =
        (hits(measured) - hits(rest)) / (measured.length - rest.length);
    if (
        rest.length < REST.share * measured.length ||
        inside < (REST.times * hits(rest)) / rest.length
    )
        return [];
    return [
        ...countDays(measured, bad, hours),
        ...findDaily(rest, bad, begun, windows - 1),
    ];
}

function busiestHours(
    measured: readonly Slot[],
    bad: ReadonlySet<number>,
    shuffles: number,
): Hours | null {
    const byDay = new Map<number, { steps: number[]; hits: number[] }>();
    for (const { day, minute, startMs } of measured) {
        const own = byDay.get(day) ?? { steps: [], hits: [] };
        if (bad.has(startMs)) own.hits.push(own.steps.length);
        own.steps.push(Math.floor(minute / STEP_MINUTES));
        byDay.set(day, own);
    }
    const days = [...byDay.values()].filter(({ hits }) => hits.length > 0);
    if (days.length < LEAST.days) return null;

    const expected = new Float64Array(STEPS);
    for (const { steps, hits } of days)
        for (const step of steps)
            expected[step] = (expected[step] ?? 0) + hits.length / steps.length;
    const windows = windowsOver(runningTotals(expected));
    const best = (
        turnOf: (length: number) => number,
    ): { score: number; from: number; to: number } => {
        const counts = new Float64Array(STEPS);
        for (const { steps, hits } of days) {
            const turn = turnOf(steps.length);
            for (const hit of hits) {
                const step = steps[(hit + turn) % steps.length] ?? 0;
                counts[step] = (counts[step] ?? 0) + 1;
            }
        }
        const totals = runningTotals(counts);
        let top = { score: 0, from: 0, to: 0 };
        for (const { from, to, usual, spread } of windows) {
            const score =
                ((totals[to] ?? 0) - (totals[from] ?? 0) - usual) / spread;
            if (score > top.score) top = { score, from, to };
        }
        return top;
    };

    const { score, from, to } = best(() => 0);
    const random = shuffleSource();
    const randomTurn = (length: number): number =>
        Math.floor(random() * length);
    for (let shuffle = 0; shuffle < shuffles; shuffle++)
        if (best(randomTurn).score >= score - 1e-9) return null;
    return {
        fromMinute: from * STEP_MINUTES,
        toMinute: (to % STEPS) * STEP_MINUTES,
    };
}

/** Over two days, so that a window can run past midnight. */
function runningTotals(counts: Float64Array): Float64Array {
    const totals = new Float64Array(2 * STEPS + 1);
    for (let step = 0; step < 2 * STEPS; step++)
        totals[step + 1] = (totals[step] ?? 0) + (counts[step % STEPS] ?? 0);
    return totals;
}

/** The shortest first, so that none takes in hours that add nothing. */
function windowsOver(
    expected: Float64Array,
): { from: number; to: number; usual: number; spread: number }[] {
    const windows = [];
    for (
        let length = 1;
        length <= WINDOW.longest;
        length += length < WINDOW.fine ? 1 : WINDOW.grid
    )
        for (
            let from = 0;
            from < STEPS;
            from += length < WINDOW.fine ? 1 : WINDOW.grid
        ) {
            const usual =
                (expected[from + length] ?? 0) - (expected[from] ?? 0);
            const variance = usual * (1 - usual / (expected[STEPS] ?? 1));
            if (variance > 1e-6)
                windows.push({
                    from,
                    to: from + length,
                    usual,
                    spread: Math.sqrt(variance),
                });
        }
    return windows;
}

/** A day counts if it had the trouble then, or if half of those hours were measured. */
function countDays(
    measured: readonly Slot[],
    bad: ReadonlySet<number>,
    hours: Hours,
): Found[] {
    const days = new Map<number, { minutes: number; hit: boolean }>();
    for (const slot of measured.filter(({ minute }) =>
        isWithin(minute, hours),
    )) {
        const { minutes = 0, hit = false } = days.get(dayOf(slot, hours)) ?? {};
        days.set(dayOf(slot, hours), {
            minutes: minutes + STEP_MINUTES,
            hit: hit || bad.has(slot.startMs),
        });
    }
    const length =
        (hours.toMinute - hours.fromMinute + DAY_MINUTES) % DAY_MINUTES;
    const count = (on: Found["on"]): Found => {
        const own = [...days].filter(
            ([day, { minutes, hit }]) =>
                (on === "all" || kindOf(day) === on) &&
                (hit || 2 * minutes >= length),
        );
        return {
            ...hours,
            on,
            measuredDays: own.length,
            hitDays: own.filter(([, { hit }]) => hit).length,
        };
    };
    const share = ({ hitDays, measuredDays }: Found): number =>
        hitDays / measuredDays;
    const spares = (some: Found, others: Found): boolean =>
        others.measuredDays >= 2 &&
        share(others) < share(some) / 4 &&
        (1 - share(some)) ** (others.measuredDays - others.hitDays) <
            SPARED_CHANCE;
    const [weekdays, weekends] = [count("weekdays"), count("weekends")];
    const found = spares(weekdays, weekends)
        ? weekdays
        : spares(weekends, weekdays)
          ? weekends
          : count("all");
    return found.hitDays >= LEAST.days && share(found) >= LEAST.share
        ? [found]
        : [];
}
