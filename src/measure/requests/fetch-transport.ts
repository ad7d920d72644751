import type { Target } from "../../model/target";
import { ResourceTiming } from "./resource-timing";
import type { Transport } from "./transport";

const TIMING_WAIT_MS = 100;
/** No request says anything about the user, or is served from a cache. */
export const PLAIN_REQUEST = {
    cache: "no-store",
    credentials: "omit",
    referrerPolicy: "no-referrer",
} as const;

/** Sends probes from the calling thread. */
export function createFetchTransport(
    extraOptions: (target: Target) => object = () => ({}),
): Transport {
    const timing = new ResourceTiming();
    return (target, signal) => {
        const options: RequestInit = {
            method: target.method,
            mode: "no-cors",
            ...PLAIN_REQUEST,
            // On a slow link Chromium holds back requests of lower priority.
            priority: "high",
            signal,
            ...extraOptions(target),
        };
        const startMs = performance.now();
        let [stopwatchMs, failed] = [0, false];
        const answered = fetch(target.url, options).then(
            () => void (stopwatchMs = performance.now() - startMs),
            (error: unknown) => {
                [stopwatchMs, failed] = [performance.now() - startMs, true];
                throw error;
            },
        );
        const start = {
            url: target.url,
            fromMs: startMs,
            toMs: performance.now(),
        };
        return {
            answered,
            async timing() {
                // A request that the browser blocks may have no entry, and failures must be timed alike.
                const entry = failed
                    ? null
                    : await timing.timingOf(start, TIMING_WAIT_MS);
                // An entry also covers the body, which the stopwatch does not.
                return {
                    latencyMs: Math.min(
                        entry?.latencyMs ?? Infinity,
                        stopwatchMs,
                    ),
                    totalMs: Math.min(entry?.totalMs ?? Infinity, stopwatchMs),
                };
            },
            hasWaited: (durationMs) =>
                Promise.resolve(performance.now() - startMs >= durationMs),
        };
    };
}
