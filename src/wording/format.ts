import type { TimeTotals } from "../model/figures/time-totals";
import { bandOf } from "../model/latency-band";

export const NO_FIGURE = "–";
export const NOT_LOADED =
    "A part of NetWatch could not be loaded. Reload the page to try again.";

/** Never rounds across a band's edge: 49.7 would read "50" in the colour of 49. */
export function formatMs(latencyMs: number | null | undefined): string {
    if (latencyMs === null || latencyMs === undefined) return NO_FIGURE;
    if (latencyMs < 9.95) return latencyMs.toFixed(1);
    const rounded = Math.round(latencyMs);
    return String(
        bandOf(rounded) === bandOf(latencyMs) ? rounded : rounded - 1,
    );
}

/** Never rounds to 0% or 100% a share that is neither. */
export function formatShare(part: number, whole: number): string {
    if (whole === 0) return NO_FIGURE;
    if (part <= 0) return "0%";
    if (part >= whole) return "100%";
    const percent = (part / whole) * 100;
    if (percent < 0.1) return "<0.1%";
    if (percent > 99.99) return ">99.99%";
    if (percent > 99) return `${percent.toFixed(2)}%`;
    return `${percent.toFixed(percent < 9.95 || percent > 90 ? 1 : 0)}%`;
}

export function formatDuration(durationMs: number): string {
    const seconds = Math.max(1, Math.round(durationMs / 1000));
    const parts = [
        [Math.floor(seconds / 86_400), "d"],
        [Math.floor(seconds / 3600) % 24, "h"],
        [Math.floor(seconds / 60) % 60, "min"],
        [seconds % 60, "s"],
    ] as const;
    const first = parts.findIndex(([amount]) => amount > 0);
    return parts
        .slice(first, first + 2)
        .filter(([amount]) => amount > 0)
        .map((part) => part.join(" "))
        .join(" ");
}

export function countOf(count: number, noun: string): string {
    return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
    return error instanceof Error ? error.message || error.name : String(error);
}

/** To a tenth of a second while that matters. */
export function formatDropTime(durationMs: number): string {
    return durationMs < 9950
        ? `${(durationMs / 1000).toFixed(1)} s`
        : formatDuration(durationMs);
}

export function listNames(names: readonly string[], most = 3): string {
    const shown =
        names.length > most + 1
            ? [...names.slice(0, most), `${names.length - most} more`]
            : names;
    return shown.length < 2
        ? shown.join()
        : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export const capitalised = (text: string): string =>
    text.charAt(0).toUpperCase() + text.slice(1);

/** The share of the time that counts in which the line was not down, or not down for `downMs`. */
export function availabilityText(
    time: TimeTotals,
    downMs = time.downMs,
): string {
    const countedMs = time.measuredMs - time.leftOutMs;
    return formatShare(countedMs - downMs, countedMs);
}

export const lossText = (percent: number | null): string =>
    percent === null ? NO_FIGURE : `${percent.toFixed(1)}%`;

export const latencyText = (latencyMs: number | null | undefined): string =>
    typeof latencyMs === "number" ? `${formatMs(latencyMs)} ms` : NO_FIGURE;
