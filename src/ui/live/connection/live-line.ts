import type { LineSummary } from "../../charts/connection/line-figures";
import type { AppState } from "../../../engine/state/app-state";
import { CONFIG } from "../../../model/config";
import { windowSamples } from "../../../engine/state/host-state";
import type { Span } from "../../../core/line/trouble";
import type { TimedSample } from "../../../model/sample";
import {
    sum,
    summariseSamples,
    type Summary,
} from "../../../model/figures/statistics";
import { lineData } from "../../../history/query/line-data";
import type { Slice } from "../../../history/query/range-data";
import type { Range } from "../../../history/query/source";

export interface LineView extends LineSummary, Range {
    readonly measuredMs: number;
    readonly loadTests: readonly Span[];
}

/** The connection over the live window. `summaries` are those that the rows already have, by host. */
export function liveLine(
    state: AppState,
    summaries: ReadonlyMap<string, Summary>,
    nowMs: number,
): LineView {
    const hosts = state.hosts.map((host) => {
        const shown = summaries.get(host.target.id);
        return {
            series: host.target,
            summary: shown?.count
                ? shown
                : summariseSamples(windowSamples(host, nowMs)),
            slices: () => windowSamples(host, nowMs).map(sliceOf),
        };
    });
    const line = lineData(hosts, state.timing.intervalMs, state.losses);
    return {
        fromMs: nowMs - CONFIG.windowMs,
        toMs: nowMs,
        line,
        measuredMs: sum(line.slices.map(({ spanMs }) => spanMs)),
        lossPercent: state.line?.lossPercent ?? null,
        approximate: false,
        loadTests: state.loadTests,
    };
}

function sliceOf(sample: TimedSample): Slice {
    const { timeMs, intervalMs: spanMs } = sample;
    if (sample.status !== "ok")
        return { timeMs, spanMs, count: 1, failed: 1, latency: null };
    const ms = sample.latencyMs;
    return {
        timeMs,
        spanMs,
        count: 1,
        failed: 0,
        latency: {
            minMs: ms,
            medianMs: ms,
            p95Ms: ms,
            maxMs: ms,
            jitterMs: null,
        },
    };
}
