import type { RangeData } from "../../history/query/range-data";
import { mean } from "../../model/figures/statistics";
import type { Status } from "../../model/status";
import { formatMs, NO_FIGURE } from "../../wording/format";
import { HEALTH_WORDS } from "../../wording/situations";
import { find, setAttribute, setText } from "../dom";
import type { RowModel } from "./hosts/row-model";

/** Takes the internet hosts' rows only. `stored` is null for the live window. */
export function showSummary(
    status: Status,
    rows: readonly RowModel[],
    rangeLabel: string,
    stored: RangeData | null,
): void {
    const box = find("#health");
    const { health: level, paused } = status;
    const watched = rows.flatMap(({ now }) => now ?? []);
    setAttribute(box, "data-health", level);
    box.classList.toggle("paused", paused);
    const idle = level === "unknown" && watched.length === 0;
    setText(box, paused ? "PAUSED" : idle ? "NO HOSTS" : HEALTH_WORDS[level]);

    const measured = watched.some(
        ({ status }) => status !== "pending" && status !== "paused",
    );
    const nowMs = watched.flatMap((now) =>
        now.status === "ok" ? now.latencyMs : [],
    );
    const extremesMs = rows.flatMap(({ summary: { latency } }) =>
        latency ? [latency.minMs, latency.maxMs] : [],
    );
    setText(
        find("#reachable"),
        `${measured ? nowMs.length : NO_FIGURE} / ${watched.length}`,
    );
    const none =
        level === "unknown" && !paused && !idle ? "measuring…" : NO_FIGURE;
    setText(find("#now-figures"), figures(nowMs, [mean(nowMs)]) ?? none);
    setText(find("#window-label"), `${rangeLabel}: min / max`);
    setText(find("#window-figures"), figures(extremesMs, []) ?? none);
    setAttribute(
        find("#loss"),
        "data-loss-percent",
        (stored ?? status).lossPercent?.toFixed(1) ?? null,
    );
}

function figures(
    latenciesMs: readonly number[],
    between: readonly (number | null)[],
): string | null {
    if (latenciesMs.length === 0) return null;
    const all = [
        Math.min(...latenciesMs),
        ...between,
        Math.max(...latenciesMs),
    ];
    return `${all.map(formatMs).join(" / ")} ms`;
}
