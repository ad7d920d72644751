import type { AppState } from "../engine/state/app-state";
import { median } from "../model/figures/statistics";
import type { RowModel } from "./live/hosts/row-model";

const CALM_REDRAW_MS = 19_000;
/** About what shows as a bump on a row's fixed axis. */
const SPIKE_MS = 50;
/** The connection's chart has a fitted axis, on which far less shows if most hosts share it. */
const SHIFT_MS = 10;
/** Until then, each sample visibly changes the charts and the medians. */
const SETTLED_SAMPLES = 30;

function standsOut(rows: readonly RowModel[]): boolean {
    const excessesMs = rows.flatMap(({ now, summary }) =>
        now?.status === "ok"
            ? now.latencyMs - (summary.latency?.medianMs ?? 0)
            : [],
    );
    return (
        Math.max(...excessesMs) > SPIKE_MS ||
        Math.abs(median(excessesMs) ?? 0) > SHIFT_MS
    );
}

/** Painting is most of what the page costs, and on a calm line the charts only scroll. So they may skip rounds. */
export class RedrawPace {
    private drawnMs = -Infinity;
    private statuses = "";

    /** Makes the next redraw due, and every one after it until one is finished. */
    hurry(): void {
        this.drawnMs = -Infinity;
    }

    due(state: AppState, rows: readonly RowModel[], nowMs: number): boolean {
        const troubled =
            state.health.level !== "healthy" || !!state.diagnosis?.verdict;
        const statuses = `${troubled} ${rows.map(({ now }) => now?.status).join()}`;
        if (
            troubled ||
            statuses !== this.statuses ||
            standsOut(rows) ||
            rows.every(({ summary }) => summary.count < SETTLED_SAMPLES)
        )
            this.hurry();
        this.statuses = statuses;
        return Math.abs(nowMs - this.drawnMs) >= CALM_REDRAW_MS;
    }

    finished(nowMs: number): void {
        this.drawnMs = nowMs;
    }
}
