import { CONFIG } from "../../model/config";
import type { TimedSample } from "../../model/sample";
import type { RefusalUse, Target } from "../../model/target";
import { createLearner, type BaselineLearner } from "../stream/baseline";
import { isAnswered, type Reading } from "../stream/reading";

export interface HostState {
    target: Target;
    /** These three are as in HostStatus. */
    current: TimedSample | null;
    reached: boolean;
    wellForMs: number;
    refusals: RefusalUse | null;
    /** What the search measured, for a router that it found. */
    distanceMs: number | null;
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
        refusals: null,
        distanceMs: null,
        learner: createLearner(),
        readings: [],
    };
}

/** Whether it answered one of its last few probes. */
export const isAlive = ({ readings }: HostState): boolean =>
    readings.slice(-CONFIG.downStreak).some(isAnswered);

export function showSample(host: HostState, sample: TimedSample): void {
    host.current = sample;
    host.reached = sample.status !== "unreached";
}
