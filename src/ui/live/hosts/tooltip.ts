import "../../styles/tooltip.css";
import type { Point } from "../../charts/geometry";
import { CONFIG } from "../../../model/config";
import { formatDuration, formatShare } from "../../../wording/format";
import { find, setHidden, setText } from "../../dom";
import { timeText } from "../../time-text";

/** Shows the point under the pointer, with a crosshair, or hides both. */
export function showTooltip(
    event: PointerEvent,
    point: Point | undefined,
    utc: boolean,
): void {
    const tooltip = find("#tooltip");
    setHidden(tooltip, !point);
    if (!point) return;
    const { top, height } = (event.target as Element).getBoundingClientRect();
    tooltip.style.translate = `${event.clientX}px ${top}px`;
    tooltip.style.height = `${height}px`;
    tooltip.classList.toggle("flipped", event.clientX > innerWidth / 2);
    setText(find("span", tooltip), describe(point, utc));
}

function describe(
    { timeMs, spanMs, latencyMs, peakMs, failedShare }: Point,
    utc: boolean,
): string {
    const summed =
        spanMs > CONFIG.maxIntervalMs ||
        peakMs !== latencyMs ||
        failedShare % 1 !== 0;
    const time = timeText(timeMs, { utc, date: summed });
    if (latencyMs === null) return `${time} · no answer`;
    if (!summed) return `${time} · ${latencyMs.toFixed(1)} ms`;
    const figures = `median about ${latencyMs.toFixed(1)} ms, max ${peakMs?.toFixed(1)} ms`;
    return `${time}, for ${formatDuration(spanMs)} · ${figures}, ${formatShare(failedShare, 1)} failed`;
}
