// The connection's chart, as SVG, so that the page and the report show the same picture.
import type { VNode } from "preact";
import type { LineData } from "../../../history/query/line-data";
import type { Slice } from "../../../history/query/range-data";
import { type Range, spanOf } from "../../../history/query/source";
import type { LatencySummary } from "../../../model/figures/statistics";
import { type Incident, ofConnection } from "../../../model/incident";
import type { Marker } from "../../../model/marker";
import { type Span, touches } from "../../../model/span";
import { adjoins } from "../geometry";
import { timeTicks } from "../time-ticks";
import { bandLabels, bands } from "./incident-bands";
import {
    boxes,
    CHARACTER_WIDTH,
    type Lane,
    LEFT,
    round,
    type Scale,
} from "./lanes";
import { axisTopMs } from "./line-scale";
import { lossLane } from "./loss-lane";
import { label } from "../label";

export interface LineScene extends Range {
    readonly line: LineData;
    readonly incidents: readonly Incident[];
    readonly loadTests: readonly Span[];
    readonly markers?: readonly Marker[];
    readonly utc: boolean;
    /** Rewords the labels, for another reader than the user. */
    readonly reword?: (text: string) => string;
}

/** In pixels. Labels of incidents stand above the lanes, and clock times below. */

const [TOP, FOOT, ROUTER_LANE, LANE_GAP, LOSS_LANE] = [16, 16, 22, 7, 18];
const TICK_SPACING = 75;

type Figure = "minMs" | "medianMs" | "p95Ms" | "maxMs";
type Answered = Slice & { readonly latency: LatencySummary };

export function lineChart(
    scene: LineScene,
    width: number,
    height: number,
): VNode {
    const { fromMs, toMs, line } = scene;
    const xOf: Scale = (timeMs) => {
        const share = Math.max(0, (timeMs - fromMs) / (toMs - fromMs));
        return round(LEFT + (width - LEFT) * Math.min(1, share));
    };
    const all = { top: TOP, foot: height - FOOT };
    const hasRouter = line.router.length > 0;
    const loss = { top: all.foot - LOSS_LANE, foot: all.foot };
    const routerFoot = loss.top - LANE_GAP;
    const router = { top: routerFoot - ROUTER_LANE, foot: routerFoot };
    const main = {
        top: TOP,
        foot: hasRouter ? router.top - LANE_GAP : routerFoot,
    };
    const span = spanOf(scene);
    const incidents = scene.incidents.filter(
        (one) => ofConnection(one) && touches(one, span),
    );
    const tests = scene.loadTests.filter((test) => touches(test, span));
    const silent = line.slices.filter((one) => 2 * one.failed > one.count);
    const area = (slices: readonly Slice[], lane: Lane): string =>
        boxes(runsOf(slices).map(extentOf), xOf, lane);
    return (
        <svg
            class="line-chart"
            viewBox={`0 0 ${width} ${height}`}
            role="img"
            aria-label="Latency, loss and drops of the connection over time"
        >
            <path class="unmeasured" d={boxes([span], xOf, all)} />
            <path class="measured" d={area(line.slices, all)} />
            <path class="silent" d={area(silent, main)} />
            <path class="load-test" d={boxes(tests, xOf, all, 1.5)} />
            {timeAxis(scene, xOf, all, width)}
            {bands(incidents, xOf, all)}
            {latencyLane(line.slices, xOf, main, width, false)}
            {hasRouter && latencyLane(line.router, xOf, router, width, true)}
            {lossLane(line, incidents, xOf, loss)}
            {bandLabels(incidents, tests, xOf, width, scene.reword)}
            {markerLines(scene, xOf, main, width)}
        </svg>
    );
}

/** Each label hangs on the side that has more room, a line lower than the one before. */
function markerLines(
    { markers = [], fromMs, toMs }: LineScene,
    xOf: Scale,
    { top, foot }: Lane,
    width: number,
): VNode[] {
    return markers
        .filter(({ startMs }) => startMs >= fromMs && startMs <= toMs)
        .map(({ startMs, text }, index) => {
            const x = xOf(startMs);
            const way = 2 * x > width + LEFT ? -1 : 1;
            const fits = Math.floor(
                (way > 0 ? width - x : x - LEFT) / CHARACTER_WIDTH,
            );
            const shown =
                text.length > fits ? `${text.slice(0, fits - 1)}…` : text;
            const y = top + 11 * (1 + (index % 3));
            return (
                <g class="marker">
                    <path d={`M${x} ${top}V${foot}`} />
                    {label(shown, x + 4 * way, y, way > 0 ? "start" : "end")}
                </g>
            );
        });
}

/** Splits slices wherever time is missing between them. */
function runsOf<T extends Slice>(slices: readonly T[]): T[][] {
    const runs: T[][] = [];
    slices.forEach((slice, index) => {
        const before = slices[index - 1];
        if (before && adjoins(before, slice)) runs.at(-1)?.push(slice);
        else runs.push([slice]);
    });
    return runs;
}

function extentOf(run: readonly Slice[]): Span {
    const last = run.at(-1);
    return {
        startMs: run[0]?.timeMs ?? 0,
        endMs: last ? last.timeMs + last.spanMs : 0,
    };
}

function timeAxis(
    scene: LineScene,
    xOf: Scale,
    { top, foot }: Lane,
    width: number,
): VNode {
    const ticks = timeTicks(scene, (width - LEFT) / TICK_SPACING, scene.utc);
    const labels = ticks.map(({ timeMs, label: text }) => {
        const rightmost = width - (text.length * CHARACTER_WIDTH) / 2;
        return label(
            text,
            Math.min(xOf(timeMs), rightmost),
            foot + 13,
            "middle",
        );
    });
    const lines = ticks.map(({ timeMs }) => `M${xOf(timeMs)} ${top}V${foot}`);
    return (
        <>
            <path class="grid" d={lines.join("")} />
            {labels}
            {scene.utc && <text y={foot + 13}>UTC</text>}
        </>
    );
}

function latencyLane(
    slices: readonly Slice[],
    xOf: Scale,
    { top, foot }: Lane,
    width: number,
    isRouter: boolean,
): VNode {
    const topMs = axisTopMs(slices);
    const yOf: Scale = (latencyMs) =>
        round(foot - (foot - top) * Math.min(1, latencyMs / topMs));
    const answered = slices.filter(
        (slice): slice is Answered => !!slice.latency,
    );
    const runs = runsOf(answered);
    const middleOf = ({ timeMs, spanMs }: Slice): number =>
        xOf(timeMs + spanMs / 2);
    const points = (run: Answered[], key: Figure): string =>
        run.map((one) => `${middleOf(one)} ${yOf(one.latency[key])}`).join(" ");
    const along = (draw: (run: Answered[]) => string): string =>
        runs.map(draw).join("");
    const smoke = (upTo: "p95Ms" | "maxMs"): string =>
        along(
            (run) =>
                `M${points(run, upTo)} ${points(run.toReversed(), "minMs")}z`,
        );
    const median = along((run) => `M${points(run, "medianMs")}h0.1`);
    const summed = answered.some(
        ({ latency }) => latency.maxMs > latency.p95Ms,
    );
    const beyond = answered
        .filter(({ latency }) => latency.medianMs > topMs)
        .map((slice) => `M${middleOf(slice)} ${top - 3}l3 5h-6z`);
    const levelsMs = isRouter ? [0, topMs] : [0, topMs / 2, topMs];
    const grid = levelsMs.map((ms) => `M${LEFT} ${yOf(ms)}H${width}`);
    const mark = (text: string, y: number): VNode =>
        label(text, LEFT - 5, y, "end");
    const labels = isRouter
        ? [mark(`${topMs} ms`, top + 9), mark("Router", foot - 2)]
        : levelsMs.map((ms) =>
              ms ? mark(`${ms} ms`, yOf(ms) + 4) : mark("0", foot),
          );
    return (
        <g class={isRouter ? "router" : "latency"}>
            <path class="grid" d={grid.join("")} />
            {labels}
            {summed && !isRouter && <path class="peaks" d={smoke("maxMs")} />}
            <path class="spread" d={smoke("p95Ms")} />
            <path class="median" d={median} />
            <path class="beyond" d={beyond.join("")} />
        </g>
    );
}

/** The key to the chart's colours. */
export function lineLegend({ loss }: LineData): VNode {
    const worst = Math.max(...loss.map(({ percent }) => percent));
    return (
        <>
            <span class="key latency">latency, with its spread</span>
            <span class="key down">down</span>
            <span class="key impaired">slow or unreliable</span>
            <span class="key loss">
                estimated loss
                {loss.length > 0 && `, up to ${worst.toFixed(1)}%`}
            </span>
            <span class="key unmeasured">not measured</span>
        </>
    );
}
