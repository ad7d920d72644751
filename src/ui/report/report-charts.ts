import { adjoins } from "../../chart/geometry";
import type { Range } from "../../history/query/source";
import { html, type Markup } from "./markup";
import type { Step } from "./report-figures";

export interface ChartFrame {
    readonly range: Range;
    /** Drawn white on grey, so that unmeasured time cannot pass for good time. */
    readonly measured: readonly Step[];
    readonly timeLabel: (timeMs: number) => string;
}

const [WIDTH, LEFT, TOP, FOOT] = [720, 52, 8, 20];
const round = (value: number): number => Math.round(value * 10) / 10;

function xOf(timeMs: number, { fromMs, toMs }: Range): number {
    return round(
        LEFT +
            (WIDTH - LEFT) *
                Math.min(1, Math.max(0, (timeMs - fromMs) / (toMs - fromMs))),
    );
}

function bars(
    steps: readonly Step[],
    range: Range,
    heightOf: (step: Step) => number,
    floorY: number,
): string {
    return steps
        .map((step) => {
            const x = xOf(step.timeMs, range);
            const width = round(
                Math.max(1, xOf(step.timeMs + step.spanMs, range) - x) + 0.3,
            );
            return `M${x} ${floorY}v${-round(heightOf(step))}h${width}V${floorY}z`;
        })
        .join("");
}

function chart(
    label: string,
    frame: ChartFrame,
    height: number,
    max: number,
    unit: string,
    content: Markup,
): Markup {
    const { range, measured, timeLabel } = frame;
    const floorY = TOP + height;
    const levels = [0, 0.5, 1].map((share) => {
        const y = floorY - share * height;
        return html`<path class="grid" d="M${LEFT} ${y}H${WIDTH}" /><text
                x="${LEFT - 5}"
                y="${y + 3}"
                text-anchor="end"
                >${share * max}${unit}</text
            >`;
    });
    const times = [0, 0.25, 0.5, 0.75, 1].map((share) => {
        const timeMs = range.fromMs + share * (range.toMs - range.fromMs);
        const anchor = share === 0 ? "start" : share === 1 ? "end" : "middle";
        return html`<text
            x="${xOf(timeMs, range)}"
            y="${floorY + 14}"
            text-anchor="${anchor}"
            >${timeLabel(timeMs)}</text
        >`;
    });
    return html`<svg
        viewBox="0 0 ${WIDTH} ${floorY + FOOT}"
        role="img"
        aria-label="${label}"
    >
        <path fill="#e4e7ec" d="M${LEFT} ${TOP}H${WIDTH}V${floorY}H${LEFT}z" />
        <path fill="#fff" d="${bars(measured, range, () => height, floorY)}" />
        ${levels}${times}${content}
    </svg>`;
}

export function latencyChart(
    frame: ChartFrame,
    lines: readonly { className: string; steps: readonly Step[] }[],
): Markup {
    const height = 110;
    const highestMs = Math.max(
        10,
        ...lines.flatMap(({ steps }) => steps.map(({ value }) => value)),
    );
    const grainMs = 10 ** Math.floor(Math.log10(highestMs));
    const maxMs = Math.ceil(highestMs / grainMs) * grainMs;
    const paths = lines.map(({ className, steps }) => {
        const commands = steps.map((step, index) => {
            const before = steps[index - 1];
            const point = `${xOf(step.timeMs + step.spanMs / 2, frame.range)} ${round(TOP + height * (1 - step.value / maxMs))}`;
            return before && adjoins(before, step)
                ? `L${point}`
                : `M${point}h0`;
        });
        return html`<path
            class="line ${className}"
            d="${commands.join("")}"
        />`;
    });
    return chart(
        "Latency over time",
        frame,
        height,
        maxMs,
        " ms",
        html`${paths}`,
    );
}

export function failureChart(
    frame: ChartFrame,
    failedPercent: readonly Step[],
): Markup {
    const height = 70;
    const failing = failedPercent.filter(({ value }) => value > 0);
    const path = bars(
        failing,
        frame.range,
        ({ value }) => Math.max(1.5, (height * value) / 100),
        TOP + height,
    );
    return chart(
        "Failed probes over time",
        frame,
        height,
        100,
        "%",
        html`<path fill="#c81e2b" d="${path}" />`,
    );
}
