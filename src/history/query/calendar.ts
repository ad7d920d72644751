import { timeTotals, type TimeTotals } from "../../model/figures/time-totals";
import type { Incident } from "../../model/incident";
import { touches, type Span } from "../../model/span";
import { BUCKET_MS, floorTo } from "../store/records";
import type { Range } from "./source";
import { dayStartMs, timeAt, wallTime } from "./wall-clock";

/** The figures cover only the part of it that lies in the range. */
export interface Period extends Span, TimeTotals {}

export interface Day extends Period {
    /** By the hour on the clock. When the clocks change, one is empty or twice as long. */
    readonly hours: readonly Period[];
}

/** The days that a range touches. `measured` gives the measured time of each bucket. */
export function calendarOf(
    { fromMs, toMs }: Range,
    measured: ReadonlyMap<number, number>,
    incidents: readonly Incident[],
    utc: boolean,
): Day[] {
    const periodOf = (span: Span, near: readonly Incident[]): Period => {
        const inside = {
            startMs: Math.max(span.startMs, fromMs),
            endMs: Math.min(span.endMs, toMs),
        };
        let measuredMs = 0;
        for (
            let atMs = floorTo(inside.startMs, BUCKET_MS);
            atMs < inside.endMs;
            atMs += BUCKET_MS
        )
            measuredMs += measured.get(atMs) ?? 0;
        const lengthMs = Math.max(0, inside.endMs - inside.startMs);
        return {
            ...span,
            ...timeTotals(near, inside, Math.min(lengthMs, measuredMs)),
        };
    };
    const days: Day[] = [];
    for (
        let startMs = dayStartMs(fromMs, utc);
        startMs < toMs;
        startMs = dayStartMs(startMs, utc, 1)
    ) {
        const date = wallTime(startMs, utc);
        const hourMs = (hour: number): number => timeAt({ ...date, hour }, utc);
        const day = { startMs, endMs: hourMs(24) };
        const near = incidents.filter((incident) => touches(incident, day));
        const hours = Array.from({ length: 24 }, (_, hour) =>
            periodOf({ startMs: hourMs(hour), endMs: hourMs(hour + 1) }, near),
        );
        days.push({ ...periodOf(day, near), hours });
    }
    return days;
}
