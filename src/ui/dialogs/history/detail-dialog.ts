import type uPlot from "uplot";
import {
    unpackSlices,
    type RangeData,
    type Slice,
} from "../../../history/query/range-data";
import type { Range } from "../../../history/query/source";
import { runJob } from "../../../history/run-job";
import { SUMMARY_DAYS } from "../../../history/store/prune";
import { DAY_MS } from "../../../model/span";
import { LINE_ID, type Series } from "../../../model/target";
import type { SettingsStore } from "../../../settings/settings-store";
import {
    countOf,
    formatMs,
    formatShare,
    messageOf,
} from "../../../wording/format";
import { drawDetailChart } from "../../charts/detail-chart";
import { readPalette } from "../../charts/palette";
import { find } from "../../dom";
import type { Lookback } from "../../lookback";
import { timeText } from "../../time-text";
import { onAction, openDialog } from "../dialog";

const MARKUP = `
<div class="line">
    <select class="field" aria-label="Host"></select>
    <button class="button" data-action="earlier">Earlier</button>
    <button class="button" data-action="later">Later</button>
    <button class="button" data-action="in">Zoom in</button>
    <button class="button" data-action="out">Zoom out</button>
    <button class="button" data-action="reset">Reset</button>
    <label class="check push"><input type="checkbox" /> UTC</label>
</div>
<p class="period hint"></p>
<div class="plot"></div>
<p class="figures" role="status"></p>
<p class="hint">Drag across the chart to zoom. The band runs from the minimum to the 95th percentile, thin lines reach the maximum, red marks failed probes, a tinted stretch is a load test, and blank time was not measured.</p>`;

const MIN_SPAN_MS = 20_000;
const MAX_SPAN_MS = SUMMARY_DAYS * DAY_MS;
const PX_PER_COLUMN = 2;

export interface DetailSubject {
    readonly hosts: readonly Series[];
    /** Ids or names. The first host among them is shown. */
    readonly preferred: readonly string[];
    readonly range: Range;
}

/** The large chart of one host, or of the connection. Each zoom reads the store again, as finely as it can. */
export function openDetail(
    subject: DetailSubject,
    lookback: Lookback,
    settings: SettingsStore,
): void {
    const dialog = openDialog("", MARKUP, "wide");
    const [select, utcBox] = [
        find<HTMLSelectElement>("select", dialog),
        find<HTMLInputElement>("input", dialog),
    ];
    const [area, figures] = [find(".plot", dialog), find(".figures", dialog)];
    let gatewayId = "";
    let range = subject.range;
    let data: RangeData | undefined;
    let plot: uPlot | undefined;
    let loading: AbortController | undefined;

    async function show(wanted: Range): Promise<void> {
        const spanMs = Math.min(
            MAX_SPAN_MS,
            Math.max(MIN_SPAN_MS, wanted.toMs - wanted.fromMs),
        );
        const toMs = Math.round(
            Math.min(
                (wanted.fromMs + wanted.toMs + spanMs) / 2,
                lookback.rangeOf(0).toMs,
            ),
        );
        range = { fromMs: Math.round(toMs - spanMs), toMs };
        find("h2", dialog).textContent = select.selectedOptions[0]?.text ?? "";
        loading?.abort();
        const { signal } = (loading = new AbortController());
        const query = {
            ...range,
            columns: area.clientWidth / PX_PER_COLUMN,
            ids:
                select.value === LINE_ID
                    ? undefined
                    : [select.value, gatewayId],
        };
        try {
            data = await runJob(
                "query",
                { source: lookback.source, query },
                { signal },
            );
            draw();
        } catch (error) {
            if (!signal.aborted) figures.textContent = messageOf(error);
        }
    }

    function draw(): void {
        if (!data || !dialog.open) return;
        const utc = utcBox.checked;
        const describeTime = (timeMs: number): string =>
            timeText(timeMs, { utc, date: true });
        plot?.destroy();
        plot = drawDetailChart(area, {
            range: data,
            slices: slicesOf(data, select.value),
            gateway:
                select.value === gatewayId ? [] : slicesOf(data, gatewayId),
            loadTests: data.loadTests,
            palette: readPalette(),
            utc,
            describeTime,
            onZoom: (zoomed) => void show(zoomed),
        });
        find(".period", dialog).textContent =
            `${describeTime(data.fromMs)} to ${describeTime(data.toMs)}`;
        figures.textContent =
            select.value === LINE_ID
                ? describeLine(data)
                : describeFigures(data, select.value);
    }

    const moves = {
        earlier: [-0.5, -0.5],
        later: [0.5, 0.5],
        in: [0.25, -0.25],
        out: [-0.5, 0.5],
    } as const;
    for (const [action, [fromShare, toShare]] of Object.entries(moves)) {
        onAction(dialog, action, () => {
            const spanMs = range.toMs - range.fromMs;
            return show({
                fromMs: range.fromMs + fromShare * spanMs,
                toMs: range.toMs + toShare * spanMs,
            });
        });
    }
    onAction(dialog, "reset", () => show(subject.range));

    select.onchange = (): void => void show(range);
    utcBox.checked = settings.choices.switches.utc;
    utcBox.onchange = (): void => {
        settings.flip({ utc: utcBox.checked });
        draw();
    };
    addEventListener("resize", draw);
    dialog.addEventListener("close", () => {
        removeEventListener("resize", draw);
        loading?.abort();
        plot?.destroy();
    });
    void hostsOf(subject, lookback).then((hosts) => {
        gatewayId = hosts.find(({ role }) => role === "gateway")?.id ?? "";
        for (const { id, name } of hosts) select.add(new Option(name, id));
        select.add(new Option("The connection", LINE_ID), 0);
        select.value =
            hosts.find((host) => isPreferred(host, subject))?.id ?? LINE_ID;
        return show(range);
    });
}

function isPreferred(
    { id, name }: Series,
    { preferred }: DetailSubject,
): boolean {
    return preferred.includes(id) || preferred.includes(name);
}

/** An incident's hosts may have been renamed or removed since. The store knows them. */
async function hostsOf(
    subject: DetailSubject,
    lookback: Lookback,
): Promise<readonly Series[]> {
    if (
        subject.preferred.includes(LINE_ID) ||
        subject.hosts.some((host) => isPreferred(host, subject))
    )
        return subject.hosts;
    const data = await runJob("query", {
        source: lookback.source,
        query: { ...subject.range, columns: 1 },
    }).catch(() => null);
    return data?.hosts.length
        ? data.hosts.map(({ series }) => series)
        : subject.hosts;
}

function slicesOf({ hosts, line }: RangeData, id: string): readonly Slice[] {
    if (id === LINE_ID) return line.slices;
    return hosts.flatMap(({ series, slices }) =>
        series.id === id ? unpackSlices(slices) : [],
    );
}

function describeLine({ line, warning }: RangeData): string {
    if (line.slices.length === 0)
        return warning ?? "Nothing was measured in this range.";
    return `Median ${formatMs(line.latencyMs)} ms to the nearest hosts. The line and its band show what most of ${countOf(line.hostCount, "internet host")} had in common. ${warning ?? ""}`;
}

function describeFigures(
    { hosts, approximate, warning }: RangeData,
    id: string,
): string {
    const summary = hosts.find(({ series }) => series.id === id)?.summary;
    if (!summary) return warning ?? "Nothing was measured in this range.";
    const { count, failed, latency } = summary;
    if (count === 0)
        return "All of this range is marked as your own doing, so it has no figures.";
    const about = approximate ? "≈" : "";
    const sentences = [
        `${failed} of ${count} probes failed (${formatShare(failed, count)}).`,
    ];
    if (latency) {
        sentences.push(
            `Min ${formatMs(latency.minMs)}, median ${about}${formatMs(latency.medianMs)}, ` +
                `95th percentile ${about}${formatMs(latency.p95Ms)}, max ${formatMs(latency.maxMs)} ms.`,
        );
    }
    if (approximate)
        sentences.push(
            "Figures marked ≈ are approximate: they come from five-minute summaries.",
        );
    return [...sentences, warning ?? ""].join(" ");
}
