// The delay that all hosts have is the line's. Only what goes beyond it can be a host's or a route's.

import { quantile } from "../../model/figures/statistics";
import type { Stream } from "../types";
import { isAnswered, medianExcessMs } from "./reading";

/** Each host speaks with the median of this many answers. The line's delay is what all but this share of the hosts have. */
const LEVEL = { answers: 5, share: 0.2 };
/** A new connection pays for the line's delay two or three more times. That shows from this delay on, and must fit this closely. */
const AGAIN = { leastMs: 30, times: 2.5, within: 0.8 };

export function levelOf({ hosts }: Stream): number {
    const delaysMs = hosts.flatMap(({ readings, baseline }) => {
        const answers = readings.slice(-LEVEL.answers).filter(isAnswered);
        return baseline && answers.length > 0 ? medianExcessMs(answers) : [];
    });
    const levelMs = quantile(delaysMs, LEVEL.share) ?? 0;
    return delaysMs.length < 2 ? 0 : Math.max(0, levelMs);
}

/** Whether a host that is `addedMs` above the line's delay may just need a new connection for each probe. */
export const isLevelAgain = (addedMs: number, levelMs: number): boolean =>
    levelMs > AGAIN.leastMs &&
    Math.abs(addedMs / levelMs - AGAIN.times) < AGAIN.within;
