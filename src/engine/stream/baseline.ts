import { median, quantile, QUARTILES } from "../../model/figures/statistics";
import type { Baseline } from "../../model/network";
import { medianOf } from "../figures";
import type { Learned } from "../types";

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

/** On a line this long, one lost packet delays the host's next probes too. */
export const LONG_LINE_MS = 400;
/** The round trips that a request on a new connection can take. */
export const MOST_TRIPS = 4.3;

/** How far above its baseline a reply must be to count as late. */
export const lateMarginMs = ({ spreadMs }: Baseline): number =>
    Math.max(MARGIN.ms, MARGIN.spreads * spreadMs);

/** How far above its baseline a host must stay to count as slow. */
export const slowMarginMs = (baseline: Baseline): number =>
    Math.max(lateMarginMs(baseline), MARGIN.slowShare * baseline.medianMs);

/** The baseline, or the best guess at it from the first replies. */
export const usualMs = ({ baseline, blockMs }: Learned): number | null =>
    baseline?.medianMs ?? quantile(blockMs, QUARTILES.lower);

/** The same, and no time at all for a host that has yet to answer. */
export const tripMs = (host: Learned): number => usualMs(host) ?? 0;

export const spreadMs = (host: Learned): number => host.baseline?.spreadMs ?? 0;

/** It has no baseline, or one that is about to fall. */
export const isBeingLearned = ({ baseline, blockMs }: Learned): boolean =>
    !baseline ||
    (blockMs.at(-1) ?? Infinity) < baseline.medianMs - lateMarginMs(baseline);

/** The delay of the line that its baseline may hold, and that it then no longer shows. */
export const hiddenDelayMs = ({
    lineDelayMs: ms,
    baseline,
}: Learned): number =>
    ms > MARGIN.ms && (baseline?.medianMs ?? 0) > ms - MARGIN.ms / 2 ? ms : 0;

export function fitsHandshake(host: Learned, elapsedMs: number): boolean {
    const { trips, ms, share, spreads } = HANDSHAKE;
    const toleranceMs = ms + share * tripMs(host) + spreads * spreadMs(host);
    return [trips, trips + 1].some(
        (count) => Math.abs(elapsedMs - count * tripMs(host)) < toleranceMs,
    );
}

export function baselineOf(latenciesMs: readonly number[]): Baseline {
    const limitMs = (quantile(latenciesMs, QUARTILES.lower) ?? 0) + OUTLIER_MS;
    const ordinaryMs = latenciesMs.filter((latencyMs) => latencyMs <= limitMs);
    const medianMs = median(ordinaryMs) ?? 0;
    const spreadMs = medianOf(ordinaryMs, (ms) => Math.abs(ms - medianMs));
    return { medianMs, spreadMs };
}

/** The baseline falls at once, rises very slowly, and stands still while the host is slow. */
export function learn(host: Learned, latencyMs: number): void {
    const { baseline, blockMs } = host;
    const [formerMs, marginMs] = baseline
        ? [baseline.medianMs, lateMarginMs(baseline)]
        : [0, Infinity];
    blockMs.push(latencyMs);
    const late = Number(latencyMs > formerMs + marginMs);
    host.lateShare += (late - host.lateShare) / MEMORY.lateReplies;
    if (blockMs.length < (baseline ? LATER_BLOCK : FIRST_BLOCK)) return;

    const block = baselineOf(blockMs);
    host.blockMs = [];
    host.formerMs = [...host.formerMs.slice(-1), formerMs];
    const fromFew =
        (median(blockMs) ?? 0) > block.medianMs + lateMarginMs(block);
    if (!baseline || block.medianMs < formerMs - marginMs)
        host.doubtful = fromFew;
    else if (block.medianMs < formerMs + marginMs) host.doubtful &&= fromFew;

    if (!baseline) host.baseline = block;
    else if (block.medianMs < formerMs + slowMarginMs(baseline) / 2) {
        const risenMs = formerMs * RISE_PER_BLOCK.factor + RISE_PER_BLOCK.ms;
        const widerMs = block.spreadMs - baseline.spreadMs;
        host.baseline = {
            medianMs: Math.min(block.medianMs, risenMs),
            spreadMs: baseline.spreadMs + widerMs / MEMORY.spreadBlocks,
        };
    }
}
