import type { AppState } from "../core/app-state";
import { CONFIG } from "../core/config";
import { messageOf } from "../core/format";
import type { Recording } from "../history/store/database";
import type { RangeData } from "../history/query/range-data";
import { runJob } from "../history/run-job";
import { liveSource, type Range, type Source } from "../history/query/source";
import { deploymentName } from "../settings/local-store";

const HOUR_MS = 3_600_000;

export const SPANS = [
    { label: "5 min", spanMs: CONFIG.windowMs },
    { label: "1 h", spanMs: HOUR_MS },
    { label: "24 h", spanMs: 24 * HOUR_MS },
    { label: "7 d", spanMs: 7 * 24 * HOUR_MS },
    { label: "30 d", spanMs: 30 * 24 * HOUR_MS },
] as const;

const ROW_COLUMNS = 360;
/** While storage works, only the last few rounds can be missing from it. */
const UNSTORED_MS = 20_000;

const NO_LINE = {
    latencyMs: null,
    jitterMs: null,
    hostCount: 0,
    slices: [],
    routerMs: null,
    router: [],
    loss: [],
};

/** Which time, of which recording, the page is looking at. */
export class Lookback {
    span: (typeof SPANS)[number] = SPANS[0];
    recording: Recording | null = null;
    /** Null while the live window is shown. */
    data: RangeData | null = null;
    onChoice: () => void = () => undefined;
    onChange: () => void = () => undefined;
    private loading: AbortController | null = null;
    private loadedAtMs = 0;

    /** True from a choice until its data is in. */
    busy = false;

    constructor(private readonly state: AppState) {}

    get database(): string {
        return this.recording?.database ?? deploymentName();
    }

    get source(): Source {
        if (this.recording)
            return { database: this.recording.database, live: null };
        const { storageFault, timing } = this.state;
        const memoryMs = storageFault
            ? CONFIG.windowMs
            : UNSTORED_MS + 2 * timing.intervalMs;
        return liveSource(deploymentName(), this.state, Date.now() - memoryMs);
    }

    /** The last `spanMs` of this device's history, or of the recording. */
    rangeOf(spanMs: number): Range {
        const toMs = this.recording?.toMs ?? Date.now();
        return { fromMs: Math.max(0, toMs - spanMs), toMs };
    }

    /** Shows an imported recording, whole if it fits a range, or this device again. */
    view(recording: Recording | null): void {
        const lengthMs = recording
            ? recording.toMs - recording.fromMs - CONFIG.windowMs
            : 0;
        this.choose(
            SPANS.find(({ spanMs }) => spanMs >= lengthMs) ?? SPANS[4],
            recording,
        );
    }

    /** Reads the range again once it has moved on by about a column. */
    keepFresh(): void {
        const staleMs = Math.min(this.span.spanMs / ROW_COLUMNS, 60_000);
        const stale = Math.abs(Date.now() - this.loadedAtMs) > staleMs;
        if (
            this.data &&
            stale &&
            !this.recording &&
            !this.loading &&
            !document.hidden
        )
            void this.load();
    }

    choose(span: Lookback["span"], recording: Recording | null): void {
        this.span = span;
        this.recording = recording;
        this.busy = true;
        this.onChoice();
        // A day of samples is slow to read, so its summaries are shown in the meantime.
        void this.load(span === SPANS[2]);
    }

    private async load(quick = false): Promise<void> {
        this.loading?.abort();
        const loading = (this.loading = new AbortController());
        const range = this.rangeOf(this.span.spanMs);
        const live = this.span === SPANS[0] && !this.recording;

        const data = live
            ? null
            : await runJob(
                  "query",
                  {
                      source: this.source,
                      query: { ...range, columns: ROW_COLUMNS, quick },
                  },
                  loading,
              ).catch((error: unknown) => ({
                  ...range,
                  approximate: false,
                  measuredMs: 0,
                  stepMs: 1,
                  hosts: [],
                  line: NO_LINE,
                  loadTests: [],
                  lossPercent: null,
                  warning: messageOf(error),
              }));
        if (loading.signal.aborted) return;
        this.data = data;
        this.loading = null;
        this.loadedAtMs = Date.now();
        this.busy = false;
        this.onChange();
        if (quick) await this.load();
    }
}
