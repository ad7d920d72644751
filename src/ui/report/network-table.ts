import type { NetworkFigures } from "../../history/query/compare-networks";
import { latencyText, lossText, NO_FIGURE } from "../../wording/format";
import { duration } from "../../wording/report";
import { mbpsText } from "../../wording/speed";
import { html, htmlTable, type Markup } from "../markup";

export function networkTable(figures: readonly NetworkFigures[]): Markup {
    const speed = (mbps: number | null): string =>
        mbps === null ? NO_FIGURE : mbpsText(mbps);
    const rows = figures.map(
        ({ name, measuredMs, downMs, latencyMs, lossPercent, mbps }) =>
            html`<tr>
                <td class="loose"><bdi>${name}</bdi></td>
                <td>${duration(measuredMs)}</td>
                <td>${duration(downMs)}</td>
                <td>${latencyText(latencyMs)}</td>
                <td>${lossText(lossPercent)}</td>
                <td>${speed(mbps.download)}</td>
                <td>${speed(mbps.upload)}</td>
            </tr>`,
    );
    return htmlTable(
        "networks",
        [
            "Network",
            "Measured",
            "Down",
            "Latency",
            "Loss",
            "Download",
            "Upload",
        ],
        rows,
    );
}
