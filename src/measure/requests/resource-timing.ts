import type { RequestTiming } from "./transport";

/** Browsers coarsen their clocks, so two readings of one moment can differ. */
const CLOCK_GRAIN_MS = 2;
const MAX_UNCLAIMED = 64;

/** A request began between these two readings of the clock. */
export interface Start {
    readonly url: string;
    readonly fromMs: number;
    readonly toMs: number;
}

/**
 * The network stack's own timing of each request. Unlike a stopwatch around
 * fetch, it leaves out the time that the answer waited for our thread.
 */
export class ResourceTiming {
    private unclaimed: PerformanceResourceTiming[] = [];
    private readonly waiting = new Set<() => void>();

    constructor() {
        // An observer, because the timeline's buffer fills at about 250 entries.
        new PerformanceObserver((list) => {
            this.unclaimed = this.unclaimed
                .slice(-MAX_UNCLAIMED)
                .concat(list.getEntries() as PerformanceResourceTiming[]);
            for (const look of this.waiting) look();
        }).observe({ type: "resource" });
    }

    /** Resolves to null if the request's entry does not come within `waitMs`. */
    timingOf(start: Start, waitMs: number): Promise<RequestTiming | null> {
        return new Promise((resolve) => {
            const finish = (timing: RequestTiming | null): void => {
                clearTimeout(timer);
                this.waiting.delete(look);
                resolve(timing);
            };
            const look = (): void => {
                // Several requests to one address can be under way.
                const index = this.unclaimed.findLastIndex(
                    ({ name, startTime }) =>
                        name === start.url &&
                        startTime >= start.fromMs - CLOCK_GRAIN_MS &&
                        startTime <= start.toMs + CLOCK_GRAIN_MS,
                );
                const [entry] =
                    index < 0 ? [] : this.unclaimed.splice(index, 1);
                if (entry) finish(timingIn(entry));
            };
            const timer = setTimeout(() => finish(null), waitMs);
            this.waiting.add(look);
            look();
        });
    }
}

/** The finer fields are zero unless the host sends Timing-Allow-Origin. */
function timingIn(entry: PerformanceResourceTiming): RequestTiming | null {
    const { requestStart, responseStart, duration } = entry;
    if (duration <= 0) return null;
    const fine = requestStart > 0 && responseStart > requestStart;
    return {
        latencyMs: fine ? responseStart - requestStart : duration,
        totalMs: duration,
    };
}
