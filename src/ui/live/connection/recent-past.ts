import { runJob } from "../../../history/run-job";
import { liveLog } from "../../../history/store/log";
import {
    mergeIncidents,
    ofConnection,
    type Incident,
} from "../../../model/incident";
import { rootOf } from "../../../model/network";
import { DAY_MS, HOUR_MS } from "../../../model/span";
import type { SharedMonitor } from "../../../tabs/shared-monitor";
import type { Lookback } from "../../lookback";

/** The connection's incidents that are worth telling: those of the range, of the last day, and of the user's absence. */
export class RecentPast {
    incidents: readonly Incident[] = [];
    /** Measured since the last incident. Null until the store has answered. */
    quietMs: number | null = null;
    private loaded = "";
    private loading: AbortController | undefined;
    private seenMs = Date.now();
    private away = { fromMs: Infinity, toMs: 0 };

    constructor(
        private readonly monitor: SharedMonitor,
        private readonly lookback: Lookback,
        private readonly onLoad: () => void,
    ) {
        const seen = (): void => {
            const nowMs = Date.now();
            if (nowMs - this.seenMs > DAY_MS)
                this.away = { fromMs: this.seenMs, toMs: nowMs };
            this.seenMs = nowMs;
        };
        for (const type of ["pointermove", "pointerdown", "keydown"])
            addEventListener(type, seen, { passive: true });
    }

    /** Makes the next update read the store again. */
    reload(): void {
        this.loaded = "";
    }

    addMeasured(durationMs: number): void {
        if (this.quietMs !== null && !this.lookback.recording)
            this.quietMs += durationMs;
    }

    update(): void {
        const { subject, recording, span, network } = this.lookback;
        const nowMs = Date.now();
        const awayFromMs = Math.min(
            this.seenMs,
            nowMs - this.away.toMs < HOUR_MS ? this.away.fromMs : nowMs,
        );
        const spanMs = Math.max(span.spanMs, DAY_MS);
        const range = this.lookback.rangeOf(
            Math.max(spanMs, recording ? 0 : nowMs - awayFromMs),
        );
        const wanted = `${subject} ${spanMs}`;
        if (wanted !== this.loaded) {
            if (!this.loaded.startsWith(`${subject} `))
                [this.incidents, this.quietMs] = [[], null];
            this.loaded = wanted;
            this.loading?.abort();
            const { signal } = (this.loading = new AbortController());
            const adopt = (past: {
                incidents: readonly Incident[];
                quietMs: number;
            }): void => {
                if (signal.aborted) return;
                ({ incidents: this.incidents, quietMs: this.quietMs } = past);
                this.onLoad();
            };
            runJob(
                "recent",
                { source: this.lookback.source, range },
                { signal },
            ).then(adopt, () => adopt({ incidents: [], quietMs: 0 }));
        }
        const { status } = this.monitor;
        const live = recording
            ? []
            : liveLog(status).incidents.filter(
                  (incident) =>
                      ofConnection(incident) &&
                      (!network ||
                          rootOf(status.networks, incident.network)?.id ===
                              network.id),
              );
        this.incidents = mergeIncidents(this.incidents, live).filter(
            ({ endMs }) => endMs >= range.fromMs,
        );
        for (const { endMs } of this.incidents)
            if (this.quietMs !== null)
                this.quietMs = Math.min(
                    this.quietMs,
                    Math.max(0, range.toMs - endMs),
                );
    }
}
