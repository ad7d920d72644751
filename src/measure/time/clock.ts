export type Cancel = () => void;

/** All that the probes know of time, so that they can run on a simulated clock. */
export interface TimeSource {
    readonly monotonicMs: () => number;
    readonly wallMs: () => number;
    readonly after: (delayMs: number, action: () => void) => Cancel;
}

export interface Clock extends TimeSource {
    readonly sleep: (durationMs: number) => Promise<void>;
    /** The promise's outcome, or `fallback` if it takes longer than `limitMs`. */
    readonly within: <T, F>(
        promise: Promise<T>,
        limitMs: number,
        fallback: F,
    ) => Promise<T | F>;
}

export function createClock(source: TimeSource): Clock {
    return {
        ...source,
        sleep: (durationMs) =>
            durationMs <= 0
                ? Promise.resolve()
                : new Promise((resolve) => source.after(durationMs, resolve)),
        within: (promise, limitMs, fallback) =>
            new Promise((resolve, reject) => {
                const cancel = source.after(limitMs, () => resolve(fallback));
                promise.then(resolve, reject);
                promise.then(cancel, cancel);
            }),
    };
}

export const SYSTEM_CLOCK = createClock({
    monotonicMs: () => performance.now(),
    wallMs: () => Date.now(),
    after(delayMs, action) {
        const timer = setTimeout(action, delayMs);
        return () => clearTimeout(timer);
    },
});
