import { CONFIG } from "../core/config";
import { ofConnection, type Incident } from "../core/incidents/incident";
import { downMsIn } from "../core/incidents/trouble-time";
import { addTallies, lossPercent, type LossTally } from "../core/line/loss";
import type { TimedSample } from "../core/sample";
import { sum, summariseSamples } from "../core/statistics";
import { isInternet, type Series } from "../core/target";
import { lineData } from "../history/query/line-data";
import { floorTo } from "../history/store/records";
import { protocolLine } from "./line-protocol";

export const STEP_MS = 30_000;

export interface Measured {
    readonly site: string;
    /** Each host's samples, in time order. */
    readonly hosts: readonly {
        series: Series;
        samples: readonly TimedSample[];
    }[];
    readonly incidents: readonly Incident[];
    readonly losses: ReadonlyMap<number, LossTally>;
}

/** The lines of each 30 s that has samples. A round counts where it begins. */
export function metricLines(measured: Measured): string[] {
    const startsMs = new Set(
        measured.hosts.flatMap(({ samples }) =>
            samples.map(({ timeMs }) => floorTo(timeMs, STEP_MS)),
        ),
    );
    return [...startsMs]
        .sort((a, b) => a - b)
        .flatMap((startMs) => stepLines(measured, startMs));
}

function stepLines(
    { site, hosts: all, incidents, losses }: Measured,
    startMs: number,
): string[] {
    const endMs = startMs + STEP_MS;
    const hosts = all.flatMap(({ series, samples: ever }) => {
        const samples = ever.filter(
            ({ timeMs }) => timeMs >= startMs && timeMs < endMs,
        );
        return samples.length > 0
            ? {
                  series,
                  samples,
                  summary: summariseSamples(samples),
                  slices: () => [],
              }
            : [];
    });
    const lines = hosts.map(
        ({ series: { name, role }, summary: { count, failed, latency } }) =>
            protocolLine(
                "netwatch_target",
                { role, site, target: name },
                {
                    count: BigInt(count),
                    failed: BigInt(failed),
                    median_ms: latency?.medianMs,
                    p95_ms: latency?.p95Ms,
                },
                startMs,
            ),
    );

    const internet = hosts.filter(({ series }) => isInternet(series));
    const rounds = [
        ...new Map(
            internet.flatMap(({ samples }) =>
                samples.map(
                    ({ timeMs, intervalMs }) => [timeMs, intervalMs] as const,
                ),
            ),
        ),
    ];
    if (rounds.length === 0) return lines;
    const outages = incidents.filter(ofConnection);
    const downMs = rounds.map(([timeMs, intervalMs]) =>
        Math.min(
            intervalMs,
            sum(
                outages.map((incident) =>
                    downMsIn(incident, {
                        startMs: timeMs,
                        endMs: timeMs + intervalMs,
                    }),
                ),
            ),
        ),
    );
    const { latencyMs, jitterMs } = lineData(hosts, STEP_MS, new Map());
    const fields = {
        measured_s: sum(rounds.map(([, intervalMs]) => intervalMs)) / 1000,
        down_s: sum(downMs) / 1000,
        latency_ms: latencyMs,
        jitter_ms: jitterMs,
        loss_percent: rounds.some(([timeMs]) => losses.has(timeMs))
            ? lossUntil(losses, endMs)
            : null,
    };
    return [
        ...lines,
        protocolLine("netwatch_connection", { site }, fields, startMs),
    ];
}

/** Half a minute holds too few probes for an estimate, so it is that of the last five. */
function lossUntil(losses: Measured["losses"], endMs: number): number | null {
    const recent = [...losses].filter(
        ([timeMs]) => timeMs < endMs && timeMs >= endMs - CONFIG.windowMs,
    );
    return lossPercent(
        recent.reduce<LossTally | null>(
            (total, [, tally]) => addTallies(total, tally),
            null,
        ),
    );
}
