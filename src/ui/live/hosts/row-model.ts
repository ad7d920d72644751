import type { Point } from "../../charts/geometry";
import type { AppState } from "../../../engine/state/app-state";
import { sortingLatencyMs, type Ranked } from "./host-order";
import {
    currentSample,
    windowSamples,
    type HostState,
} from "../../../engine/state/host-state";
import type { Sample, TimedSample } from "../../../model/sample";
import {
    summariseSamples,
    type Summary,
} from "../../../model/figures/statistics";
import type { Series } from "../../../model/target";

export type RowState = Sample | { readonly status: "pending" | "paused" };

/** All that a row shows. */
export interface RowModel extends Ranked {
    readonly series: Series;
    /** Null for a host that is not being watched. */
    readonly now: RowState | null;
    readonly summary: Summary;
    readonly approximate: boolean;
    points(): readonly Point[];
}

export function liveRow(
    host: HostState,
    state: AppState,
    nowMs: number,
): RowModel {
    const { target } = host;
    const samples = windowSamples(host, nowMs);
    // Shading would make a host that the browser blocks look like a dead one.
    const neverReached = samples.every(({ status }) => status === "unreached");
    const summary = summariseSamples(neverReached ? [] : samples);
    return {
        id: target.id,
        name: target.name,
        pinned: target.pinned,
        latencyMs: sortingLatencyMs(host, summary.latency?.medianMs),
        series: target,
        now: state.paused
            ? { status: "paused" }
            : (currentSample(host, nowMs) ?? { status: "pending" }),
        summary,
        approximate: false,
        points: () => (neverReached ? [] : samples.map(pointOf)),
    };
}

function pointOf(sample: TimedSample): Point {
    const latencyMs = sample.status === "ok" ? sample.latencyMs : null;
    return {
        timeMs: sample.timeMs,
        spanMs: sample.intervalMs,
        latencyMs,
        peakMs: latencyMs,
        failedShare: latencyMs === null ? 1 : 0,
    };
}
