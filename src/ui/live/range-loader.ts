import type { RangeData } from "../../history/query/range-data";
import type { Range } from "../../history/query/source";
import { runJob } from "../../history/run-job";
import { messageOf } from "../../wording/format";
import { SPANS, type Lookback } from "../lookback";

const ROW_COLUMNS = 360;

/** Keeps a Lookback's data in step with its choice. */
export class RangeLoader {
    private loading: AbortController | null = null;
    private loadedAtMs = 0;

    constructor(
        private readonly lookback: Lookback,
        private readonly onLoad: () => void,
    ) {
        // A day of samples is slow to read, so its summaries are shown in the meantime.
        const chosen = (): void => void this.load(lookback.span === SPANS[2]);
        lookback.choiceListeners.push(chosen);
    }

    /** Call when the stored history has changed. */
    reload(): void {
        if (this.lookback.data) void this.load();
    }

    /** Reads the range again once it has moved on by about a column. */
    keepFresh(): void {
        const { span, data, recording } = this.lookback;
        const staleMs = Math.min(span.spanMs / ROW_COLUMNS, 60_000);
        const stale = Math.abs(Date.now() - this.loadedAtMs) > staleMs;
        if (data && stale && !recording && !this.loading && !document.hidden)
            void this.load();
    }

    private async load(quick = false): Promise<void> {
        const { lookback } = this;
        this.loading?.abort();
        const loading = (this.loading = new AbortController());
        const range = lookback.rangeOf(lookback.span.spanMs);
        const live = lookback.span === SPANS[0] && !lookback.recording;
        const query = { ...range, columns: ROW_COLUMNS, quick };
        const data = live
            ? null
            : await runJob(
                  "query",
                  { source: lookback.source, query },
                  loading,
              ).catch((error: unknown) => unreadable(range, error));
        if (loading.signal.aborted) return;
        lookback.data = data;
        lookback.busy = false;
        this.loading = null;
        this.loadedAtMs = Date.now();
        this.onLoad();
        if (quick) await this.load();
    }
}

function unreadable(range: Range, error: unknown): RangeData {
    return {
        ...range,
        approximate: false,
        measuredMs: 0,
        stepMs: 1,
        hosts: [],
        line: {
            latencyMs: null,
            jitterMs: null,
            hostCount: 0,
            slices: [],
            routerMs: null,
            router: [],
            loss: [],
        },
        loadTests: [],
        lossPercent: null,
        warning: messageOf(error),
    };
}
