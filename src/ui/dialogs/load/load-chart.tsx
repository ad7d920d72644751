import type { VNode } from "preact";
import type { Phase } from "../../../measure/load/plan";
import { quantile } from "../../../model/figures/statistics";
import { MAX_LOAD_MS } from "../../../model/load-test";

export interface LoadScene {
    readonly startMs: number;
    readonly nowMs: number;
    /** When each phase began. */
    readonly phases: ReadonlyMap<Phase, number>;
    readonly hosts: readonly Excess[];
    readonly router: readonly Excess[];
}

interface Excess {
    readonly sentMs: number;
    readonly excessMs: number;
}

const [HEIGHT, LEFT, TOP, FOOT] = [150, 56, 18, 6];
const AXIS_TOPS_MS = [50, 100, 200, 500, 1000, 2000, 5000];
const PHASE_NAMES: Partial<Record<Phase, string>> = {
    idle: "Idle",
    download: "Download",
    upload: "Upload",
};

/** A dot for each probe, at the latency that the load added to it. */
export function loadChart(
    { startMs, nowMs, phases, hosts, router }: LoadScene,
    width: number,
): VNode {
    const during = (all: readonly Excess[]): Excess[] =>
        all.filter(({ sentMs }) => sentMs >= startMs);
    const highMs =
        quantile(
            during(hosts).map(({ excessMs }) => excessMs),
            0.9,
        ) ?? 0;
    const topMs = AXIS_TOPS_MS.find((ms) => ms > 1.1 * highMs) ?? 10_000;
    const xOf = (timeMs: number): number =>
        Math.round(LEFT + ((width - LEFT) * (timeMs - startMs)) / MAX_LOAD_MS);
    const yOf = (ms: number): number =>
        Math.round(
            HEIGHT -
                FOOT -
                (HEIGHT - FOOT - TOP) * Math.min(1, Math.max(0, ms / topMs)),
        );
    const dots = (all: readonly Excess[]): string =>
        during(all)
            .map(
                ({ sentMs, excessMs }) =>
                    `M${xOf(sentMs)} ${yOf(excessMs)}h0.1`,
            )
            .join("");
    const startsMs = [...phases.values(), nowMs];
    const bands = [...phases].map(([phase, fromMs], index) => {
        const name = PHASE_NAMES[phase];
        const bandWidth = xOf(startsMs[index + 1] ?? nowMs) - xOf(fromMs);
        return name ? (
            <>
                <rect
                    class="unmeasured"
                    x={xOf(fromMs)}
                    y={TOP}
                    width={Math.max(0, bandWidth - 2)}
                    height={HEIGHT - FOOT - TOP}
                />
                <text x={xOf(fromMs)} y="11">
                    {name}
                </text>
            </>
        ) : (
            <></>
        );
    });
    const levels = [0, topMs / 2, topMs].map((ms) => (
        <>
            <path class="grid" d={`M${LEFT} ${yOf(ms)}H${width}`} />
            <text x={LEFT - 5} y={yOf(ms) + 4} text-anchor="end">
                +{ms} ms
            </text>
        </>
    ));
    return (
        <>
            <svg
                class="line-chart"
                viewBox={`0 0 ${width} ${HEIGHT}`}
                role="img"
                aria-label="Latency added during the test"
            >
                {bands}
                {levels}
                <path class="router dots" d={dots(router)} />
                <path class="latency dots" d={dots(hosts)} />
            </svg>
            <p class="legend">
                <span class="key latency">added to internet hosts</span>
                {router.length > 0 && (
                    <span class="key router">added to the router</span>
                )}
            </p>
        </>
    );
}
