import { createLearner, type BaselineLearner } from "../stream/baseline";
import type { Reading } from "../stream/reading";
import { CONFIG } from "../../model/config";
import {
    createRing,
    newest,
    newestWhile,
    push,
    replaceAll,
    type RingBuffer,
} from "../../core/ring-buffer";
import { failed, type TimedSample } from "../../model/sample";
import { isWitness, type Target } from "../../model/target";

export interface HostState {
    target: Target;
    readonly samples: RingBuffer<TimedSample>;
    /** The latest sample since measuring last started. */
    current: TimedSample | null;
    /** Whether the host has answered, even late, since the page was opened. */
    reached: boolean;
    learner: BaselineLearner;
    /** Its part of the stream: the probes of the last minutes, in the order sent. */
    readings: Reading[];
}

/** Rounds longer than this would hold a sample back for too long, so it is shown ahead of them. */
export const LONG_INTERVAL_MS = 4000;
const CAPACITY = CONFIG.windowMs / CONFIG.minIntervalMs + 4;

export function createHost(target: Target): HostState {
    return {
        target,
        samples: createRing(CAPACITY),
        current: null,
        reached: false,
        learner: createLearner(),
        readings: [],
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
    // A long round is reported after its host's next sample may have been shown.
    const overtaken =
        host.current &&
        host.current.timeMs > sample.timeMs &&
        sample.intervalMs > LONG_INTERVAL_MS;
    if (!overtaken) showSample(host, sample);
}

export function showSample(host: HostState, sample: TimedSample): void {
    host.current = sample;
    host.reached = sample.status !== "unreached";
}

export function samplesSince(host: HostState, sinceMs: number): TimedSample[] {
    return newestWhile(host.samples, ({ timeMs }) => timeMs >= sinceMs);
}

export function windowSamples(host: HostState, nowMs: number): TimedSample[] {
    return samplesSince(host, nowMs - CONFIG.windowMs);
}

/** The latest sample, unless it is too old to be called current. */
export function currentSample(
    host: HostState,
    nowMs: number,
): TimedSample | null {
    const { current } = host;
    if (!current) return null;
    // A router or modem that hangs is asked less often.
    const sparedMs =
        failed(current) && isWitness(host.target) ? 2 * CONFIG.sparedMs : 0;
    return nowMs - current.timeMs <= 2 * current.intervalMs + 6000 + sparedMs
        ? current
        : null;
}
