import type { Incident } from "../../core/incidents/incident";
import type { Span } from "../../core/line/trouble";
import { median, sum } from "../../core/statistics";
import { isInternet } from "../../core/target";
import {
    unpackSlices,
    type RangeData,
    type SeriesData,
} from "../../history/query/range-data";
import type { Range } from "../../history/query/source";

export interface Step {
    readonly timeMs: number;
    readonly spanMs: number;
    readonly value: number;
}

/** The share of an incident that lies inside the range. */
function shareInside(
    { startMs, endMs }: Incident,
    { fromMs, toMs }: Range,
): number {
    // The last sample's interval can reach a moment past the present.
    if (startMs >= fromMs && endMs - toMs < 2000) return 1;
    return (
        Math.max(0, Math.min(endMs, toMs) - Math.max(startMs, fromMs)) /
        (endMs - startMs || 1)
    );
}

const overlapMs = (a: Span, b: Span): number =>
    Math.max(0, Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs));

/** How long the connection was down, how long it was otherwise impaired, and how long DNS was down. */
export function troubleTime(
    incidents: readonly Incident[],
    data: RangeData,
): { downMs: number; impairedMs: number; dnsMs: number } {
    const own = incidents.filter(({ verdict }) => verdict !== "service");
    const range = { startMs: data.fromMs, endMs: data.toMs };
    const drops = own.flatMap((incident) => incident.drops ?? []);
    const total = (of: (incident: Incident) => number): number =>
        Math.min(data.measuredMs, sum(own.map(of)));
    return {
        downMs: total((incident) =>
            incident.drops
                ? sum(incident.drops.map((drop) => overlapMs(drop, range)))
                : incident.downMs * shareInside(incident, data),
        ),
        dnsMs: total((incident) =>
            incident.verdict === "dns" ? overlapMs(incident, range) : 0,
        ),
        impairedMs: total((incident) => {
            const { symptom, startMs, endMs, downMs } = incident;
            if (symptom === "down") return 0;
            const droppedMs =
                downMs + sum(drops.map((drop) => overlapMs(drop, incident)));
            return (endMs - startMs - droppedMs) * shareInside(incident, data);
        }),
    };
}

/** From the first measured moment to the last. Null if there is none. */
export function measuredRange({ hosts }: RangeData): Range | null {
    const slices = hosts.flatMap((host) => {
        const all = unpackSlices(host.slices);
        return [...all.slice(0, 1), ...all.slice(-1)];
    });
    if (slices.length === 0) return null;
    return {
        fromMs: Math.min(...slices.map(({ timeMs }) => timeMs)),
        toMs: Math.max(...slices.map(({ timeMs, spanMs }) => timeMs + spanMs)),
    };
}

/** Hosts that never answered would only add a constant share of failures. */
export function chartedInternet({ hosts }: RangeData): SeriesData[] {
    const internet = hosts.filter(({ series }) => isInternet(series));
    const reached = internet.filter(({ summary }) => summary.latency);
    return reached.length > 0 ? reached : internet;
}

/** For each step of time: the median of the hosts' medians, and their failed share. */
export function combineHosts(
    hosts: readonly SeriesData[],
    stepMs: number,
): { latencyMs: Step[]; failedPercent: Step[] } {
    const steps = new Map<
        number,
        {
            timeMs: number;
            spanMs: number;
            mediansMs: number[];
            count: number;
            failed: number;
        }
    >();
    for (const { timeMs, spanMs, count, failed, latency } of hosts.flatMap(
        ({ slices }) => unpackSlices(slices),
    )) {
        const key = Math.floor(timeMs / stepMs);
        const step = steps.get(key) ?? {
            timeMs,
            spanMs,
            mediansMs: [],
            count: 0,
            failed: 0,
        };
        steps.set(key, step);
        if (latency) step.mediansMs.push(latency.medianMs);
        step.count += count;
        step.failed += failed;
    }
    const ordered = [...steps.values()].sort((a, b) => a.timeMs - b.timeMs);
    return {
        latencyMs: ordered.flatMap((step) => {
            const value = median(step.mediansMs);
            return value === null ? [] : { ...step, value };
        }),
        failedPercent: ordered.map((step) => ({
            ...step,
            value: (100 * step.failed) / step.count,
        })),
    };
}
