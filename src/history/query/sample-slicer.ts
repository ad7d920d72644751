import { summariseSorted } from "../../model/figures/statistics";
import type { Slice } from "./range-data";
import {
    columnOf,
    FIRST_LATENCY_CODE,
    latencyOf,
    UNMEASURED,
    type Chunk,
} from "../store/records";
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
            countingSort(replies),
            count,
            jitterOf(replies),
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

/** The statistics' jitter, without first decoding every reply into a list. */
function jitterOf(codes: Uint16Array): number | null {
    let totalMs = 0;
    for (let index = 1; index < codes.length; index++) {
        totalMs += Math.abs(
            latencyOf(codes[index] ?? 0) - latencyOf(codes[index - 1] ?? 0),
        );
    }
    return codes.length < 2 ? null : totalMs / (codes.length - 1);
}

function countingSort(codes: Uint16Array): Uint16Array {
    const counts = new Uint32Array(2 ** 16);
    for (let index = 0; index < codes.length; index++) {
        const code = codes[index] ?? 0;
        counts[code] = (counts[code] ?? 0) + 1;
    }
    const sorted = new Uint16Array(codes.length);
    for (let code = 0, at = 0; at < sorted.length; code++) {
        const count = counts[code] ?? 0;
        if (count > 0) sorted.fill(code, at, (at += count));
    }
    return sorted;
}
