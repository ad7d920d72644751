import { medianOf } from "../figures";
import type { HostState } from "../types";
import { isAnswered, isExcused, sentBetween } from "./reading";

type Step = Readonly<{ sentMs: number; stepMs: number }>;

/** How much each of a host's answers since `fromMs` differed from the one before, with its time. */
export function stepsOf({ readings }: HostState, fromMs: number): Step[] {
    const answers = sentBetween(readings, fromMs).filter(
        (one) =>
            isAnswered(one) && !isExcused(one) && !one.setUp && !one.otherPath,
    );
    return answers.slice(1).map(({ sentMs, elapsedMs }, index) => ({
        sentMs,
        stepMs: Math.abs(elapsedMs - (answers[index]?.elapsedMs ?? 0)),
    }));
}

export const medianStepMs = (steps: readonly Step[]): number =>
    medianOf(steps, ({ stepMs }) => stepMs);
