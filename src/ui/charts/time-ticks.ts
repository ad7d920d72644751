import type { Range } from "../../history/query/source";
import { dayStartMs, timeAt, wallTime } from "../../history/query/wall-clock";
import { DAY_MS, HOUR_MS } from "../../model/span";
import { clockText } from "../time-text";

export interface Tick {
    readonly timeMs: number;
    readonly label: string;
}

const STEPS_MS = [
    ...[10, 30, 60, 120, 300, 600, 900, 1800].map((seconds) => seconds * 1000),
    ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS),
];

/** At most about `count` round times on the clock. Midnight is labelled with its date. */
export function timeTicks(
    { fromMs, toMs }: Range,
    count: number,
    utc: boolean,
): Tick[] {
    const leastMs = (toMs - fromMs) / count;
    const stepMs =
        STEPS_MS.find((ms) => ms >= leastMs) ??
        Math.ceil(leastMs / DAY_MS) * DAY_MS;
    const firstMs = dayStartMs(fromMs, utc);
    const date = wallTime(firstMs, utc);
    // Steps of hours follow the clock when it changes. Shorter ones fit any change.
    const timeOf = (index: number): number =>
        stepMs > HOUR_MS
            ? timeAt({ ...date, hour: (index * stepMs) / HOUR_MS }, utc)
            : firstMs + index * stepMs;
    const ticks: Tick[] = [];
    for (
        let index = Math.max(0, Math.floor((fromMs - firstMs) / stepMs) - 1);
        timeOf(index) <= toMs;
        index++
    ) {
        const timeMs = timeOf(index);
        const style =
            timeMs === dayStartMs(timeMs, utc)
                ? "day"
                : stepMs < 60_000
                  ? "second"
                  : "minute";
        if (timeMs >= fromMs)
            ticks.push({ timeMs, label: clockText(timeMs, style, utc) });
    }
    return ticks;
}
