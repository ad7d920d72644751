import type { AppState } from "../core/app-state";
import { CONFIG } from "../core/config";
import { formatShare, messageOf } from "../core/format";
import type { Recording } from "../history/store/database";
import type { RangeData } from "../history/query/range-data";
import { HOUR_MS } from "../history/store/records";
import { runJob } from "../history/run-job";
import { liveSource, type Range, type Source } from "../history/query/source";
import { deploymentName } from "../settings/local-store";
import { create, find, setAttribute, setHidden, setText } from "./dom";
import { timeText } from "./time-text";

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

/** Which time, of which recording, the page is looking at. */
export class Lookback {
    span: (typeof SPANS)[number] = SPANS[0];
    recording: Recording | null = null;
    /** Null while the live window is shown. */
    data: RangeData | null = null;
    onChange: () => void = () => undefined;
    private loading: AbortController | null = null;
    private loadedAtMs = 0;

    constructor(private readonly state: AppState) {
        find("#ranges").append(
            ...SPANS.map((span) =>
                create(
                    "button",
                    { onclick: () => this.choose(span, this.recording) },
                    span.label,
                ),
            ),
        );
        find("#recording button").onclick = (): void => this.view(null);
        this.showChoice();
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

    private choose(span: Lookback["span"], recording: Recording | null): void {
        this.span = span;
        this.recording = recording;
        this.showChoice();
        setAttribute(find("#hosts"), "aria-busy", "true");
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
                  lossPercent: null,
                  warning: messageOf(error),
              }));
        if (loading.signal.aborted) return;
        this.data = data;
        this.loading = null;
        this.loadedAtMs = Date.now();
        setText(find("#range-note"), noteOn(data));
        this.onChange();
        setAttribute(find("#hosts"), "aria-busy", null);
        if (quick) await this.load();
    }

    private showChoice(): void {
        SPANS.forEach((span, index) =>
            setAttribute(
                find(`#ranges :nth-child(${index + 1})`),
                "aria-pressed",
                String(span === this.span),
            ),
        );
        const { recording } = this;
        setHidden(find("#recording"), !recording);
        if (!recording) return;
        const end = timeText(recording.toMs, { date: true });
        setText(
            find("#recording p"),
            `This is the imported recording “${recording.name}”, which ends ${end}. This device's own monitor goes on in the top bar.`,
        );
    }
}

function noteOn(data: RangeData | null): string {
    if (!data) return "Live";
    if (data.warning) return data.warning;
    if (data.hosts.length === 0) return "Nothing was measured in this range.";
    const measured = `${formatShare(data.measuredMs, data.toMs - data.fromMs)} of this range was measured.`;
    return data.approximate
        ? `${measured} Figures marked ≈ are approximate: they come from summaries.`
        : measured;
}
