// A slicer sums one series up, as a whole and for each step of time.
import { summarise, type Summary } from "../core/statistics";
import { SummaryMerger } from "./merge-summaries";
import type { Slice } from "./range-data";
import {
    BUCKET_MS,
    BUCKETS_PER_HOUR,
    columnOf,
    decodeSummary,
    FIRST_LATENCY_CODE,
    latencyOf,
    UNMEASURED,
    type Chunk,
    type Digest,
} from "./records";
import type { Range } from "./source";

export interface Slicer<Block> {
    add(block: Block, seriesIndex: number): void;
    finish(): { summary: Summary; slices: Slice[] };
}

interface Step<Content> {
    startMs: number;
    endMs: number;
    readonly content: Content;
}

/** Steps of time, each trimmed to the part of it that was measured. */
class Steps<Content> {
    private readonly steps = new Map<number, Step<Content>>();
    private last: Step<Content> | undefined;
    private lastIndex = 0;

    constructor(
        private readonly stepMs: number,
        private readonly create: () => Content,
    ) {}

    at(timeMs: number, spanMs: number): Content {
        const index = Math.floor(timeMs / this.stepMs);
        let step = this.last;
        if (!step || index !== this.lastIndex) {
            step = this.steps.get(index) ?? {
                startMs: timeMs,
                endMs: timeMs,
                content: this.create(),
            };
            this.steps.set(index, step);
            this.last = step;
            this.lastIndex = index;
        }
        if (timeMs < step.startMs) step.startMs = timeMs;
        if (timeMs + spanMs > step.endMs) step.endMs = timeMs + spanMs;
        return step.content;
    }

    inOrder(): Step<Content>[] {
        return [...this.steps.values()].sort((a, b) => a.startMs - b.startMs);
    }
}

const sliceOf = (
    { startMs, endMs }: Step<unknown>,
    summary: Summary,
): Slice => ({
    timeMs: startMs,
    spanMs: endMs - startMs,
    ...summary,
});

export function sampleSlicer(
    { fromMs, toMs }: Range,
    stepMs: number,
): Slicer<Chunk> {
    const steps = new Steps(stepMs, () => ({
        count: 0,
        latenciesMs: [] as number[],
    }));
    return {
        add(chunk, seriesIndex) {
            const column = columnOf(chunk, seriesIndex);
            for (let round = 0; round < column.length; round++) {
                const code = column[round] ?? UNMEASURED;
                const timeMs = chunk.startMs + (chunk.offsetsMs[round] ?? 0);
                if (code === UNMEASURED || timeMs < fromMs || timeMs >= toMs)
                    continue;
                const step = steps.at(timeMs, chunk.intervalMs);
                step.count++;
                if (code >= FIRST_LATENCY_CODE)
                    step.latenciesMs.push(latencyOf(code));
            }
        },
        finish() {
            const ordered = steps.inOrder();
            const all = ([] as number[]).concat(
                ...ordered.map(({ content }) => content.latenciesMs),
            );
            const count = ordered.reduce(
                (total, { content }) => total + content.count,
                0,
            );
            return {
                summary: summarise(all, count),
                slices: ordered.map((step) =>
                    sliceOf(
                        step,
                        summarise(step.content.latenciesMs, step.content.count),
                    ),
                ),
            };
        },
    };
}

export function summarySlicer(
    { fromMs, toMs }: Range,
    stepMs: number,
): Slicer<Digest> {
    const whole = new SummaryMerger();
    const steps = new Steps(stepMs, () => new SummaryMerger());
    return {
        add(digest, seriesIndex) {
            for (let bucket = 0; bucket < BUCKETS_PER_HOUR; bucket++) {
                const timeMs = digest.startMs + bucket * BUCKET_MS;
                if (timeMs < fromMs || timeMs >= toMs) continue;
                const summary = decodeSummary(digest, seriesIndex, bucket);
                if (summary.count === 0) continue;
                whole.add(summary);
                steps.at(timeMs, BUCKET_MS).add(summary);
            }
        },
        finish: () => ({
            summary: whole.result(),
            slices: steps
                .inOrder()
                .map((step) => sliceOf(step, step.content.result())),
        }),
    };
}
