/** Browsers coarsen their clocks, so two readings of one moment can differ. */
const CLOCK_GRAIN_MS = 2;
const MAX_REMEMBERED = 600;

/**
 * The network stack's own timing of each request. Unlike a stopwatch around
 * fetch, it leaves out the time that the answer waited for our thread.
 */
export class ResourceTiming {
    private readonly latest = new Map<string, PerformanceResourceTiming>();
    private readonly waiting = new Map<string, () => void>();

    constructor() {
        // An observer, because the timeline's buffer fills at about 250 entries.
        new PerformanceObserver((list) => {
            if (this.latest.size > MAX_REMEMBERED) this.latest.clear();
            for (const entry of list.getEntries()) {
                this.latest.set(entry.name, entry as PerformanceResourceTiming);
                this.waiting.get(entry.name)?.();
            }
        }).observe({ type: "resource" });
    }

    /** Resolves to null if the request's entry does not come within `waitMs`. */
    latencyMs(
        url: string,
        startMs: number,
        waitMs: number,
    ): Promise<number | null> {
        return new Promise((resolve) => {
            const finish = (latencyMs: number | null): void => {
                clearTimeout(timer);
                this.waiting.delete(url);
                resolve(latencyMs);
            };
            const look = (): void => {
                const entry = this.latest.get(url);
                if (entry && entry.startTime >= startMs - CLOCK_GRAIN_MS) {
                    finish(latencyOf(entry));
                }
            };
            const timer = setTimeout(() => finish(null), waitMs);
            this.waiting.set(url, look);
            look();
        });
    }
}

/** The finer fields are zero unless the host sends Timing-Allow-Origin. */
function latencyOf(entry: PerformanceResourceTiming): number | null {
    const { requestStart, responseStart, duration } = entry;
    if (requestStart > 0 && responseStart > requestStart) {
        return responseStart - requestStart;
    }
    return duration > 0 ? duration : null;
}
