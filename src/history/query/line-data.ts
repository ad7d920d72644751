// The connection as one series. Hosts lie at different distances, so each is taken
// against its own median: what they then have in common is the line.
import {
    addTallies,
    lossPercent,
    type LossTally,
} from "../../model/figures/loss-tally";
import { median, type Summary } from "../../model/figures/statistics";
import { isInternet, type Series } from "../../model/target";
import type { Slice } from "./range-data";

interface LossBar {
    readonly timeMs: number;
    readonly spanMs: number;
    readonly percent: number;
}

export interface LineData {
    /** Of the nearest hosts. */
    readonly latencyMs: number | null;
    readonly jitterMs: number | null;
    /** The internet hosts that it was read from. */
    readonly hostCount: number;
    /** `minMs` to `p95Ms` is the spread that most hosts stayed within, and `maxMs` a peak that half of them reached. */
    readonly slices: readonly Slice[];
    readonly routerMs: number | null;
    readonly router: readonly Slice[];
    readonly loss: readonly LossBar[];
}

export interface LineHost {
    readonly series: Series;
    readonly summary: Summary;
    /** A function, since most of a long list is not needed. */
    slices(): readonly Slice[];
}

/** More would add nothing but work. */
const MAX_HOSTS = 24;
/** From this many on, the very nearest is passed over: it may be a cache or a filter. */
const MANY_HOSTS = 5;
/** About a minute at the default pace. */
const BAR_TRIALS = 600;

const medianOf = ({ summary }: LineHost): number =>
    summary.latency?.medianMs ?? Infinity;

export function lineData(
    all: readonly LineHost[],
    stepMs: number,
    tallies: ReadonlyMap<number, LossTally>,
): LineData {
    const internet = all.filter(
        ({ series, summary }) => isInternet(series) && summary.count > 0,
    );
    const hosts = steadyHosts(internet);
    const latencyMs =
        hosts[hosts.length < MANY_HOSTS ? 0 : 1]?.summary.latency?.medianMs ??
        null;
    const router = all
        .filter(
            ({ series, summary }) =>
                series.role === "gateway" && summary.latency,
        )
        .sort((a, b) => b.summary.count - a.summary.count)[0];
    return {
        latencyMs,
        jitterMs: median(
            hosts.flatMap(({ summary }) => summary.latency?.jitterMs ?? []),
        ),
        hostCount: hosts.length,
        slices: combine(
            withRest(hosts, internet, stepMs),
            stepMs,
            latencyMs ?? 0,
        ),
        routerMs: router?.summary.latency?.medianMs ?? null,
        router: router?.slices() ?? [],
        loss: lossBarsOf(tallies, stepMs),
    };
}

/** The chart of `drawn`, beside the figures of `counted`. */
export const withFiguresOf = (
    { latencyMs, jitterMs, routerMs }: LineData,
    drawn: LineData,
): LineData => ({
    ...drawn,
    latencyMs,
    jitterMs,
    routerMs,
});

/** The nearest of those that answered about as often as any. All of them, if none answered. */
function steadyHosts(internet: readonly LineHost[]): LineHost[] {
    const replies = ({ summary }: LineHost): number =>
        summary.count - summary.failed;
    const most = Math.max(...internet.map(replies));
    return internet
        .filter((host) => 4 * replies(host) >= most)
        .sort((a, b) => medianOf(a) - medianOf(b) || 0)
        .slice(0, MAX_HOSTS);
}

interface Sliced {
    readonly usualMs: number;
    readonly slices: readonly Slice[];
}

/** Time that only other hosts measured, as under an earlier list, is filled in from those. */
function withRest(
    hosts: readonly LineHost[],
    internet: readonly LineHost[],
    stepMs: number,
): Sliced[] {
    const sliced = hosts.map((host) => ({
        usualMs: medianOf(host),
        slices: host.slices(),
    }));
    const most = Math.max(...hosts.map(({ summary }) => summary.count));
    const brief = internet.filter(
        (host) =>
            host.summary.latency &&
            2 * host.summary.count < most &&
            !hosts.includes(host),
    );
    if (brief.length === 0) return sliced;
    const stepOf = ({ timeMs }: Slice): number => Math.floor(timeMs / stepMs);
    const covered = new Set(sliced.flatMap(({ slices }) => slices.map(stepOf)));
    return sliced.concat(
        brief.slice(0, MAX_HOSTS).map((host) => ({
            usualMs: medianOf(host),
            slices: host
                .slices()
                .filter((slice) => !covered.has(stepOf(slice))),
        })),
    );
}

interface Step {
    timeMs: number;
    endMs: number;
    count: number;
    failed: number;
    readonly excesses: Record<
        "minMs" | "medianMs" | "p95Ms" | "maxMs",
        number[]
    >;
}

function combine(
    hosts: readonly Sliced[],
    stepMs: number,
    levelMs: number,
): Slice[] {
    const steps = new Map<number, Step>();
    for (const { usualMs, slices } of hosts) {
        for (const { timeMs, spanMs, count, failed, latency } of slices) {
            const key = Math.floor(timeMs / stepMs);
            let step = steps.get(key);
            if (!step) {
                step = {
                    timeMs,
                    endMs: timeMs,
                    count: 0,
                    failed: 0,
                    excesses: { minMs: [], medianMs: [], p95Ms: [], maxMs: [] },
                };
                steps.set(key, step);
            }
            step.timeMs = Math.min(step.timeMs, timeMs);
            step.endMs = Math.max(step.endMs, timeMs + spanMs);
            step.count += count;
            step.failed += failed;
            if (!latency) continue;
            step.excesses.minMs.push(latency.minMs - usualMs);
            step.excesses.medianMs.push(latency.medianMs - usualMs);
            step.excesses.p95Ms.push(latency.p95Ms - usualMs);
            step.excesses.maxMs.push(latency.maxMs - usualMs);
        }
    }
    return [...steps.values()]
        .sort((a, b) => a.timeMs - b.timeMs)
        .map((step) => sliceOf(step, levelMs));
}

function sliceOf(
    { timeMs, endMs, count, failed, excesses }: Step,
    levelMs: number,
): Slice {
    const at = (values: readonly number[], share: number): number =>
        Math.max(
            0,
            levelMs +
                (new Float64Array(values).sort()[
                    Math.floor((values.length - 1) * share)
                ] ?? 0),
        );
    const p95Ms = at(excesses.p95Ms, 0.75);
    const latency =
        excesses.medianMs.length === 0
            ? null
            : {
                  minMs: at(excesses.minMs, 0.25),
                  medianMs: at(excesses.medianMs, 0.5),
                  p95Ms,
                  maxMs: Math.max(p95Ms, at(excesses.maxMs, 0.5)),
                  jitterMs: null,
              };
    return { timeMs, spanMs: endMs - timeMs, count, failed, latency };
}

/** Steps are joined until they have enough trials, and marked only if chance cannot explain their loss. */
function lossBarsOf(
    tallies: ReadonlyMap<number, LossTally>,
    stepMs: number,
): LossBar[] {
    const bars: LossBar[] = [];
    let [fromMs, endMs] = [0, -Infinity];
    let joined: LossTally | null = null;
    const close = (): void => {
        const percent = lossPercent(joined) ?? 0;
        if (
            joined &&
            percent >= 1 &&
            joined.lost > 0.4 * Math.sqrt(joined.trials)
        )
            bars.push({ timeMs: fromMs, spanMs: endMs - fromMs, percent });
        joined = null;
    };
    for (const [timeMs, tally] of [...tallies].sort(([a], [b]) => a - b)) {
        if (timeMs - endMs > 10_000) close();
        if (!joined) fromMs = timeMs;
        joined = addTallies(joined, tally);
        endMs = timeMs + stepMs;
        if ((joined?.trials ?? 0) >= BAR_TRIALS) close();
    }
    close();
    return bars;
}
