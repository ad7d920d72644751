import { jitter, summariseSorted } from "../../model/figures/statistics";
import {
    columnOf,
    FIRST_LATENCY_CODE,
    latencyOf,
    UNMEASURED,
    type Chunk,
} from "../store/records";
import type { Slice } from "./range-data";
import type { Sliced, Slicer } from "./slice-blocks";
import type { Range } from "./source";

/** A step of time, trimmed to the part of it that was measured. */
interface Step {
    readonly fromMs: number;
    readonly timeMs: number;
    endMs: number;
    count: number;
    /** Where its replies begin. */
    readonly firstReply: number;
}

/** Exact figures. A day is a million samples, so they stay 16-bit codes throughout. */
export class SampleSlicer implements Slicer<Chunk> {
    private replies = new Uint16Array(4096);
    private replyCount = 0;
    private readonly steps: Step[] = [];

    constructor(
        private readonly range: Range,
        private readonly stepMs: number,
    ) {}

    add(chunk: Chunk, seriesIndex: number): void {
        const { startMs, offsetsMs, intervalMs } = chunk;
        const { stepMs, range } = this;
        const column = columnOf(chunk, seriesIndex);
        const replies = this.withRoomFor(column.length);
        let { replyCount } = this;
        let step = this.steps.at(-1);
        for (let round = 0; round < column.length; round++) {
            const code = column[round] ?? UNMEASURED;
            const timeMs = startMs + (offsetsMs[round] ?? 0);
            if (
                code === UNMEASURED ||
                timeMs < range.fromMs ||
                timeMs >= range.toMs
            )
                continue;
            if (
                !step ||
                timeMs < step.timeMs ||
                timeMs >= step.fromMs + stepMs
            ) {
                step = {
                    fromMs: timeMs - (timeMs % stepMs),
                    timeMs,
                    endMs: timeMs,
                    count: 0,
                    firstReply: replyCount,
                };
                this.steps.push(step);
            }
            step.endMs = timeMs + intervalMs;
            step.count++;
            if (code >= FIRST_LATENCY_CODE) replies[replyCount++] = code;
        }
        this.replyCount = replyCount;
    }

    finish(): Sliced {
        const replies = this.replies.subarray(0, this.replyCount);
        const count = this.steps.reduce((total, step) => total + step.count, 0);
        const summary = summariseSorted(
            replies.toSorted(),
            count,
            jitter(Float64Array.from(replies, latencyOf)),
            latencyOf,
        );
        const slices = this.steps.map(
            ({ timeMs, endMs, count, firstReply }, index): Slice => {
                const sorted = replies
                    .subarray(firstReply, this.steps[index + 1]?.firstReply)
                    .sort();
                const { failed, latency } = summariseSorted(
                    sorted,
                    count,
                    null,
                    latencyOf,
                );
                return {
                    timeMs,
                    spanMs: endMs - timeMs,
                    count,
                    failed,
                    latency,
                };
            },
        );
        // Steps come out of order where the clock was set back.
        return { summary, slices: slices.sort((a, b) => a.timeMs - b.timeMs) };
    }

    private withRoomFor(more: number): Uint16Array {
        if (this.replyCount + more > this.replies.length) {
            const larger = new Uint16Array(2 * (this.replyCount + more));
            larger.set(this.replies);
            this.replies = larger;
        }
        return this.replies;
    }
}
