import { createLearner, learn, type BaselineLearner } from "./line/baseline";
import { CONFIG } from "./config";
import {
    createRing,
    newest,
    newestWhile,
    push,
    replaceAll,
    type RingBuffer,
} from "./ring-buffer";
import type { TimedSample } from "./sample";
import type { Target } from "./target";

export interface HostState {
    target: Target;
    readonly samples: RingBuffer<TimedSample>;
    /** The latest sample since measuring last started. */
    current: TimedSample | null;
    /** Whether the host has answered, even late, since the page was opened. */
    reached: boolean;
    learner: BaselineLearner;
}

const CAPACITY = CONFIG.windowMs / CONFIG.minIntervalMs + 4;

export function createHost(target: Target): HostState {
    return {
        target,
        samples: createRing(CAPACITY),
        current: null,
        reached: false,
        learner: createLearner(),
    };
}

export function recordSample(host: HostState, sample: TimedSample): void {
    const [last] = newest(host.samples, 1);
    if (last && last.timeMs >= sample.timeMs) {
        // The clock was set back, and the window must stay in time order.
        const earlier = newest(host.samples, CAPACITY).filter(
            ({ timeMs }) => timeMs < sample.timeMs,
        );
        replaceAll(host.samples, earlier);
    }
    push(host.samples, sample);
    host.current = sample;
    if (sample.status === "ok") learn(host.learner, sample.latencyMs);
    host.reached = sample.status !== "unreached";
}

export function samplesSince(host: HostState, sinceMs: number): TimedSample[] {
    return newestWhile(host.samples, ({ timeMs }) => timeMs >= sinceMs);
}

export function windowSamples(host: HostState, nowMs: number): TimedSample[] {
    return samplesSince(host, nowMs - CONFIG.windowMs);
}

/** Rounds further apart than this have a stop in measuring between them. */
export function longestGapMs(intervalMs: number): number {
    return 2 * intervalMs + 6000;
}

/** The latest sample, unless it is too old to be called current. */
export function currentSample(
    host: HostState,
    nowMs: number,
): TimedSample | null {
    const { current } = host;
    return current && nowMs - current.timeMs <= longestGapMs(current.intervalMs)
        ? current
        : null;
}
