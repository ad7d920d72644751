import { mean } from "../../model/figures/statistics";
import type { Status } from "../../model/status";
import { formatMs, NO_FIGURE } from "../../wording/format";
import { HEALTH_WORDS } from "../../wording/situations";
import { find, setAttribute, setText } from "../dom";
import type { RowModel } from "./hosts/row-model";

export function showHealth(
    box: Element,
    { health, paused, situation }: Status,
): void {
    const idle = health === "unknown" && situation === "no-hosts";
    setAttribute(box, "data-health", health);
    box.classList.toggle("paused", paused);
    setText(box, paused ? "PAUSED" : idle ? "NO HOSTS" : HEALTH_WORDS[health]);
}

/** Takes the internet hosts' rows only. */
export function showSummary(
    status: Status,
    rows: readonly RowModel[],
    rangeLabel: string,
    lossPercent: number | null,
): void {
    showHealth(find("#health"), status);
    const watched = rows.flatMap(({ now }) => now ?? []);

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
        status.health === "unknown" && !status.paused && watched.length > 0
            ? "measuring…"
            : NO_FIGURE;
    setText(find("#now-figures"), figures(nowMs, [mean(nowMs)]) ?? none);
    setText(find("#window-label"), `${rangeLabel}: min / max`);
    setText(find("#window-figures"), figures(extremesMs, []) ?? none);
    setAttribute(
        find("#loss"),
        "data-loss-percent",
        lossPercent?.toFixed(1) ?? null,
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
