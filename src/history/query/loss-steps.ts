import { addTallies, type LossTally } from "../../model/figures/loss-tally";
import {
    BUCKET_MS,
    floorTo,
    tallyAt,
    type Chunk,
    type Digest,
} from "../store/records";
import type { Range } from "./source";

/** Adds up the connection's loss tallies for each step of a range. */
export class LossSteps {
    /** By the start of the step. */
    readonly steps = new Map<number, LossTally>();

    constructor(
        private readonly range: Range,
        private readonly stepMs: number,
    ) {}

    get total(): LossTally | null {
        return [...this.steps.values()].reduce<LossTally | null>(
            addTallies,
            null,
        );
    }

    add(block: Chunk | Digest): void {
        for (let index = 0; 2 * index < (block.loss?.length ?? 0); index++) {
            const offsetMs =
                "offsetsMs" in block
                    ? (block.offsetsMs[index] ?? 0)
                    : index * (block.bucketMs ?? BUCKET_MS);
            const timeMs = block.startMs + offsetMs;
            if (timeMs < this.range.fromMs || timeMs >= this.range.toMs)
                continue;
            const stepMs = floorTo(timeMs, this.stepMs);
            const tally = addTallies(
                this.steps.get(stepMs),
                tallyAt(block, index),
            );
            if (tally) this.steps.set(stepMs, tally);
        }
    }
}
