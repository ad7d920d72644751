import { lineData } from "../history/query/line-data";
import { floorTo } from "../history/store/records";
import { CONFIG } from "../model/config";
import {
    addTallies,
    lossPercent,
    type LossTally,
} from "../model/figures/loss-tally";
import { summariseSamples } from "../model/figures/statistics";
import { downMsIn } from "../model/figures/time-totals";
import { ofConnection, type Incident } from "../model/incident";
import type { TimedSample } from "../model/sample";
import { overlapMs, unionMs, type Span } from "../model/span";
import { isInternet, type Series } from "../model/target";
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
    /** Samples before this have been sent, and only tell where their round ended. */
    readonly fromMs: number;
}

/** The lines of each 30 s that has samples. A round counts where it begins. */
export function metricLines(measured: Measured): string[] {
    const startsMs = new Set(
        measured.hosts.flatMap(({ samples }) =>
            samples.map(({ timeMs }) => floorTo(timeMs, STEP_MS)),
        ),
    );
    const rounds = roundsOf(
        measured.hosts.filter(({ series }) => isInternet(series)),
    );
    return [...startsMs]
        .filter((startMs) => startMs >= measured.fromMs)
        .sort((a, b) => a - b)
        .flatMap((startMs) => stepLines(measured, rounds, startMs));
}

function stepLines(
    { site, hosts: all, incidents, losses }: Measured,
    allRounds: readonly Span[],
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

    const rounds = allRounds.filter(
        (round) => round.startMs >= startMs && round.startMs < endMs,
    );
    if (rounds.length === 0) return lines;
    const { latencyMs, jitterMs } = lineData(hosts, STEP_MS, new Map());
    const fields = {
        ...timesOf(
            { startMs, endMs },
            allRounds,
            incidents.filter(ofConnection),
        ),
        latency_ms: latencyMs,
        jitter_ms: jitterMs,
        loss_percent: rounds.some((round) => losses.has(round.startMs))
            ? lossUntil(losses, endMs)
            : null,
    };
    return [
        ...lines,
        protocolLine("netwatch_connection", { site }, fields, startMs),
        ...faultLines(site, incidents, { startMs, endMs }),
    ];
}

/** One line for each kind of fault that was going on. */
function faultLines(
    site: string,
    incidents: readonly Incident[],
    step: Span,
): string[] {
    const tagsOf = (incident: Incident): Record<string, string> => ({
        cause: incident.verdict,
        finding: incident.finding ?? "none",
        place: incident.place,
        site,
        symptom: incident.symptom,
    });
    const kinds = new Map<
        string,
        { tags: Record<string, string>; spans: Incident[] }
    >();
    for (const incident of incidents.filter(
        (one) => overlapMs(one, step) > 0,
    )) {
        const tags = tagsOf(incident);
        const key = JSON.stringify(tags);
        kinds.set(key, {
            tags,
            spans: [...(kinds.get(key)?.spans ?? []), incident],
        });
    }
    return [...kinds.values()].map(({ tags, spans }) =>
        protocolLine(
            "netwatch_fault",
            tags,
            { active_s: unionMs(spans, step) / 1000 },
            step.startMs,
        ),
    );
}

function roundsOf(hosts: Measured["hosts"]): Span[] {
    const intervals = new Map<number, number>();
    for (const { samples } of hosts)
        for (const { timeMs, intervalMs } of samples)
            intervals.set(timeMs, intervalMs);
    return [...intervals]
        .map(([startMs, intervalMs]) => ({
            startMs,
            endMs: startMs + intervalMs,
        }))
        .sort((a, b) => a.startMs - b.startMs);
}

/** A drop is followed between rounds too, as while another tab takes over. That time counts as measured, and down. */
function timesOf(
    step: Span,
    rounds: readonly Span[],
    outages: readonly Incident[],
): { measured_s: number; down_s: number } {
    let [atMs, measuredMs, downMs] = [step.startMs, 0, 0];
    const passTo = (endMs: number, inRound: boolean): void => {
        if (endMs <= atMs) return;
        const span = { startMs: atMs, endMs };
        const droppedMs = downMsIn(outages, span);
        measuredMs += inRound ? endMs - atMs : droppedMs;
        downMs += droppedMs;
        atMs = endMs;
    };
    for (const { startMs, endMs } of rounds) {
        if (startMs < step.startMs) atMs = Math.max(atMs, endMs);
        else if (startMs < step.endMs) {
            passTo(startMs, false);
            passTo(endMs, true);
        }
    }
    passTo(step.endMs, false);
    return { measured_s: measuredMs / 1000, down_s: downMs / 1000 };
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
