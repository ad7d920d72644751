import type { TimedSample } from "../../model/sample";
import type { Target } from "../../model/target";
import { createLearner, type BaselineLearner } from "../stream/baseline";
import type { Reading } from "../stream/reading";

export interface HostState {
    target: Target;
    /** These three are as in HostStatus. */
    current: TimedSample | null;
    reached: boolean;
    wellForMs: number;
    learner: BaselineLearner;
    /** Its part of the stream: the probes of the last minutes, in the order sent. */
    readings: Reading[];
}

export function createHost(target: Target): HostState {
    return {
        target,
        current: null,
        reached: false,
        wellForMs: 0,
        learner: createLearner(),
        readings: [],
    };
}

export function showSample(host: HostState, sample: TimedSample): void {
    host.current = sample;
    host.reached = sample.status !== "unreached";
}
