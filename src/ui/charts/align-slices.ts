import type { Slice } from "../../history/query/range-data";
import { adjoins } from "./geometry";

export interface Aligned {
    readonly timesMs: number[];
    /** Null marks a gap in that host's samples; undefined, another host's time. */
    readonly columns: (Slice | null | undefined)[][];
}

/** Puts several hosts' slices on one time axis, with a break at each unmeasured gap. */
export function alignSlices(hosts: readonly (readonly Slice[])[]): Aligned {
    const byTime = hosts.map((slices) => {
        const points = new Map<number, Slice | null>();
        slices.forEach((slice, index) => {
            points.set(slice.timeMs + slice.spanMs / 2, slice);
            const next = slices[index + 1];
            if (next && !adjoins(slice, next))
                points.set(slice.timeMs + slice.spanMs, null);
        });
        return points;
    });
    const timesMs = [
        ...new Set(byTime.flatMap((points) => [...points.keys()])),
    ].sort((a, b) => a - b);
    return {
        timesMs,
        columns: byTime.map((points) =>
            timesMs.map((timeMs) => points.get(timeMs)),
        ),
    };
}
