import type { Summary } from "../../model/figures/statistics";
import type { Slice } from "./range-data";
import {
    BUCKET_MS,
    BUCKETS,
    figuresAt,
    floorTo,
    latencyOf,
    UNMEASURED,
    type Digest,
} from "../store/records";
import type { Sliced, Slicer } from "./slice-blocks";
import type { Range } from "./source";

/** A code and its weight share one number, so that a native sort orders them. */
const WEIGHTS = 2 ** 20;

/**
 * Merges stored summaries. Count, failed, min and max come out exact. The median
 * and 95th percentile are estimates: a summary's replies are taken to lie 90% at
 * its median and 10% at its 95th percentile.
 */
class Merger {
    startMs = Infinity;
    endMs = 0;
    private count = 0;
    private failed = 0;
    private minCode = 2 ** 16;
    private maxCode = 0;
    private jitterTotalMs = 0;
    private jitterSteps = 0;
    private readonly masses: number[] = [];

    /** Reads the figures in place, since a week has 48,000 summaries. */
    add(
        figures: Uint16Array,
        at: number,
        timeMs: number,
        bucketMs: number,
    ): void {
        const count = figures[at] ?? 0;
        const replies = count - (figures[at + 1] ?? 0);
        if (timeMs < this.startMs) this.startMs = timeMs;
        if (timeMs >= this.endMs) this.endMs = timeMs + bucketMs;
        this.count += count;
        this.failed += count - replies;
        if (replies === 0) return;
        this.minCode = Math.min(this.minCode, figures[at + 2] ?? 0);
        this.maxCode = Math.max(this.maxCode, figures[at + 5] ?? 0);
        this.masses.push(
            (figures[at + 3] ?? 0) * WEIGHTS + 9 * replies,
            (figures[at + 4] ?? 0) * WEIGHTS + replies,
        );
        const jitterCode = figures[at + 6] ?? UNMEASURED;
        if (jitterCode === UNMEASURED) return;
        this.jitterTotalMs += latencyOf(jitterCode) * (replies - 1);
        this.jitterSteps += replies - 1;
    }

    result(): Summary {
        const { count, failed, jitterSteps } = this;
        if (count === failed) return { count, failed, latency: null };
        const sorted = new Float64Array(this.masses).sort();
        const latency = {
            minMs: latencyOf(this.minCode),
            medianMs: latencyAtWeight(sorted, 5 * (count - failed)),
            p95Ms: latencyAtWeight(sorted, 9.5 * (count - failed)),
            maxMs: latencyOf(this.maxCode),
            jitterMs: jitterSteps > 0 ? this.jitterTotalMs / jitterSteps : null,
        };
        return { count, failed, latency };
    }
}

function latencyAtWeight(sorted: Float64Array, weight: number): number {
    let mass = 0;
    for (
        let index = 0, passed = 0;
        passed < weight && index < sorted.length;
        index++
    ) {
        mass = sorted[index] ?? 0;
        passed += mass % WEIGHTS;
    }
    return latencyOf(Math.floor(mass / WEIGHTS));
}

export class SummarySlicer implements Slicer<Digest> {
    private readonly whole = new Merger();
    private readonly steps = new Map<number, Merger>();

    constructor(
        private readonly range: Range,
        private readonly stepMs: number,
    ) {}

    add(
        { startMs, figures, bucketMs = BUCKET_MS }: Digest,
        seriesIndex: number,
    ): void {
        const { range, stepMs } = this;
        let step: Merger | undefined;
        let stepEndMs = 0;
        for (let bucket = 0; bucket < BUCKETS; bucket++) {
            const timeMs = startMs + bucket * bucketMs;
            const at = figuresAt(seriesIndex, bucket);
            if (
                figures[at] === 0 ||
                timeMs < range.fromMs ||
                timeMs >= range.toMs
            )
                continue;
            if (!step || timeMs >= stepEndMs) {
                stepEndMs = floorTo(timeMs, stepMs) + stepMs;
                step = this.steps.get(stepEndMs / stepMs) ?? new Merger();
                this.steps.set(stepEndMs / stepMs, step);
            }
            this.whole.add(figures, at, timeMs, bucketMs);
            step.add(figures, at, timeMs, bucketMs);
        }
    }

    finish(): Sliced {
        const slices = Array.from(this.steps.values(), (step): Slice => {
            const { count, failed, latency } = step.result();
            return {
                timeMs: step.startMs,
                spanMs: step.endMs - step.startMs,
                count,
                failed,
                latency,
            };
        });
        return {
            summary: this.whole.result(),
            slices: slices.sort((a, b) => a.timeMs - b.timeMs),
        };
    }
}
