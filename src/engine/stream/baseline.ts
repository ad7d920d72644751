import { median, quantile, QUARTILES } from "../../model/figures/statistics";
import type { Baseline } from "../../model/network";
import type { BaselineLearner } from "../types";

/** The replies that a baseline is made from: few at first, for a quick start. */
const FIRST_BLOCK = 8;
const LATER_BLOCK = 30;
/** About 12% an hour at the default interval: too slow to follow a creeping fault. */
const RISE_PER_BLOCK = { factor: 1.002, ms: 0.05 };
/** The spread follows over this many blocks, and the share of late replies over this many replies. */
const MEMORY = { spreadBlocks: 4, lateReplies: 500 };
/** Replies this far above the quick ones met a burst, a retransmission or a handshake. */
const OUTLIER_MS = 180;
/** Less is the browser's own noise, or the host's. A far host is slow only by a share of its distance. */
const MARGIN = { ms: 60, spreads: 4, slowShare: 0.3 };
/** TCP and TLS add two round trips to a request, or three with TLS 1.2. The rest is how closely that must fit. */
const HANDSHAKE = { trips: 3, ms: 15, share: 0.1, spreads: 6 };

export function createLearner(): BaselineLearner {
    return {
        baseline: null,
        blockMs: [],
        formerMs: [],
        lateShare: 0,
        doubtful: false,
    };
}

/** How far above its baseline a reply must be to count as late. */
export function lateMarginMs({ spreadMs }: Baseline): number {
    return Math.max(MARGIN.ms, MARGIN.spreads * spreadMs);
}

/** How far above its baseline a host must stay to count as slow. */
export function slowMarginMs(baseline: Baseline): number {
    return Math.max(
        lateMarginMs(baseline),
        MARGIN.slowShare * baseline.medianMs,
    );
}

/** The baseline, or the best guess at it from the first replies. */
export function usualMs({ baseline, blockMs }: BaselineLearner): number | null {
    return baseline?.medianMs ?? quantile(blockMs, QUARTILES.lower);
}

/** On a line this long, one lost packet delays the host's next probes too. */
export const LONG_LINE_MS = 400;

/** The round trips that a request on a new connection can take. */
export const MOST_TRIPS = 4.3;

export function fitsHandshake(
    learner: BaselineLearner,
    elapsedMs: number,
): boolean {
    const typicalMs = usualMs(learner) ?? 0;
    const toleranceMs =
        HANDSHAKE.ms +
        HANDSHAKE.share * typicalMs +
        HANDSHAKE.spreads * (learner.baseline?.spreadMs ?? 0);
    return [HANDSHAKE.trips, HANDSHAKE.trips + 1].some(
        (trips) => Math.abs(elapsedMs - trips * typicalMs) < toleranceMs,
    );
}

export function baselineOf(latenciesMs: readonly number[]): Baseline {
    const limitMs = (quantile(latenciesMs, QUARTILES.lower) ?? 0) + OUTLIER_MS;
    const ordinaryMs = latenciesMs.filter((latencyMs) => latencyMs <= limitMs);
    const medianMs = median(ordinaryMs) ?? 0;
    const deviationsMs = ordinaryMs.map((ms) => Math.abs(ms - medianMs));
    return { medianMs, spreadMs: median(deviationsMs) ?? 0 };
}

/** The baseline falls at once, rises very slowly, and stands still while the host is slow. */
export function learn(learner: BaselineLearner, latencyMs: number): void {
    const { baseline, blockMs } = learner;
    blockMs.push(latencyMs);
    const late =
        !!baseline && latencyMs > baseline.medianMs + lateMarginMs(baseline);
    learner.lateShare +=
        (Number(late) - learner.lateShare) / MEMORY.lateReplies;
    if (blockMs.length < (baseline ? LATER_BLOCK : FIRST_BLOCK)) return;
    const block = baselineOf(blockMs);
    learner.blockMs = [];
    learner.formerMs = [...learner.formerMs.slice(-1), baseline?.medianMs ?? 0];
    const fromFew =
        (median(blockMs) ?? 0) > block.medianMs + lateMarginMs(block);
    if (
        !baseline ||
        block.medianMs < baseline.medianMs - lateMarginMs(baseline)
    )
        learner.doubtful = fromFew;
    else if (
        !fromFew &&
        block.medianMs < baseline.medianMs + lateMarginMs(baseline)
    )
        learner.doubtful = false;
    if (!baseline) {
        learner.baseline = block;
    } else if (
        block.medianMs <
        baseline.medianMs + slowMarginMs(baseline) / 2
    ) {
        learner.baseline = {
            medianMs: Math.min(
                block.medianMs,
                baseline.medianMs * RISE_PER_BLOCK.factor + RISE_PER_BLOCK.ms,
            ),
            spreadMs:
                baseline.spreadMs +
                (block.spreadMs - baseline.spreadMs) / MEMORY.spreadBlocks,
        };
    }
}
