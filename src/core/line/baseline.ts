import { median } from "../statistics";

/** What is normal for one host. */
export interface Baseline {
    readonly medianMs: number;
    /** The median absolute deviation. */
    readonly spreadMs: number;
}

export interface BaselineLearner {
    baseline: Baseline | null;
    /** The replies since the baseline was last reviewed. */
    blockMs: number[];
}

const FIRST_BLOCK = 8;
const LATER_BLOCK = 30;
/** About 12% an hour at the default interval: too slow to follow a creeping fault. */
const RISE_PER_BLOCK = 1.002;

export function createLearner(): BaselineLearner {
    return { baseline: null, blockMs: [] };
}

/** How far above its baseline a host must be to count as slow. */
export function slowMarginMs({ medianMs, spreadMs }: Baseline): number {
    return Math.max(60, 0.3 * medianMs, 4 * spreadMs);
}

export function baselineOf(latenciesMs: readonly number[]): Baseline | null {
    const medianMs = median(latenciesMs);
    if (medianMs === null) return null;
    return {
        medianMs,
        spreadMs:
            median(
                latenciesMs.map((latencyMs) => Math.abs(latencyMs - medianMs)),
            ) ?? 0,
    };
}

/** The baseline falls at once, rises very slowly, and stands still while the host is slow. */
export function learn(learner: BaselineLearner, latencyMs: number): void {
    const { baseline, blockMs } = learner;
    blockMs.push(latencyMs);
    const block =
        blockMs.length >= (baseline ? LATER_BLOCK : FIRST_BLOCK) &&
        baselineOf(blockMs);
    if (!block) return;
    learner.blockMs = [];
    if (!baseline) {
        learner.baseline = block;
    } else if (
        block.medianMs <
        baseline.medianMs + slowMarginMs(baseline) / 2
    ) {
        learner.baseline = {
            medianMs: Math.min(
                block.medianMs,
                baseline.medianMs * RISE_PER_BLOCK + 0.05,
            ),
            spreadMs:
                baseline.spreadMs + (block.spreadMs - baseline.spreadMs) / 4,
        };
    }
}
