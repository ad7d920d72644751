import type { Summary } from "../core/statistics";
import { latencyCode, latencyOf } from "./records";

/** A code and its weight share one number, so that a native sort orders them. */
const WEIGHTS = 2 ** 16;

/**
 * Count, failed, min and max come out exact. The median and 95th percentile are
 * estimates: a part's replies are taken to lie 90% at its median and 10% at its
 * 95th percentile.
 */
export class SummaryMerger {
    private count = 0;
    private failed = 0;
    private minMs = Infinity;
    private maxMs = 0;
    private jitterTotalMs = 0;
    private jitterSteps = 0;
    private readonly masses: number[] = [];

    add({ count, failed, latency }: Summary): void {
        this.count += count;
        this.failed += failed;
        if (!latency) return;
        const replies = count - failed;
        this.minMs = Math.min(this.minMs, latency.minMs);
        this.maxMs = Math.max(this.maxMs, latency.maxMs);
        this.jitterTotalMs += (latency.jitterMs ?? 0) * (replies - 1);
        this.jitterSteps += replies - 1;
        this.masses.push(
            latencyCode(latency.medianMs) * WEIGHTS + 9 * replies,
            latencyCode(latency.p95Ms) * WEIGHTS + replies,
        );
    }

    result(): Summary {
        const { count, failed, minMs, maxMs } = this;
        if (count === failed) return { count, failed, latency: null };
        const sorted = new Uint32Array(this.masses).sort();
        const quantileMs = (share: number): number => {
            let left = 10 * (count - failed) * share;
            return latencyOf(
                (sorted.find((mass) => (left -= mass % WEIGHTS) <= 0) ?? 0) >>>
                    16,
            );
        };
        const jitterMs =
            this.jitterSteps > 0 ? this.jitterTotalMs / this.jitterSteps : null;
        return {
            count,
            failed,
            latency: {
                minMs,
                medianMs: quantileMs(0.5),
                p95Ms: quantileMs(0.95),
                maxMs,
                jitterMs,
            },
        };
    }
}
