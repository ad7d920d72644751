import {
    shareOfPlan,
    testsUnder,
    worseSpeed,
    type Speed,
} from "../model/speed-plan";
import { currentNetwork, speedPlanOf, type Status } from "../model/status";
import type { AlertChoices } from "../settings/stored/alert-choices";
import { slowTestsWords } from "../wording/speed";
import type { Condition } from "./conditions";

/** An older run of slow tests was alerted on at its time, or by an earlier page. */
const FRESH_MS = 600_000;

export const speedSubject = (networkId: string): string => `speed ${networkId}`;

/** The latest load tests on this network, against the plan. */
export function speedCondition(
    status: Status,
    { speedPercent, speedTests }: AlertChoices,
    nowMs: number,
): Condition | null {
    const network = currentNetwork(status);
    const plan = speedPlanOf(status);
    // A test that the cap cut short says nothing either way.
    const speeds = testsUnder(network?.tests ?? [], plan)
        .flatMap((test) => worseSpeed(test, plan) ?? [])
        .filter(({ doubt }) => doubt !== "cap");
    const latest = speeds.at(-1);
    if (!network || !latest || speedTests === 0) return null;
    const isSlow = (speed: Speed): boolean =>
        100 * (shareOfPlan(speed) ?? 1) < speedPercent;
    const untilGood = speeds.slice(0, speeds.findLastIndex(isSlow) + 1);
    const run = untilGood.slice(
        untilGood.findLastIndex((speed) => !isSlow(speed)) + 1,
    );
    const [first, last] = [run[0], run.at(-1)];
    if (!first || !last) return null;
    const due = run.length >= speedTests && nowMs - latest.timeMs < FRESH_MS;
    return {
        stage: last !== latest ? "over" : due ? "due" : "watched",
        alert: {
            subject: speedSubject(network.id),
            startMs: first.timeMs,
            endMs: latest.timeMs,
            cause: "speed",
            symptom: "slow",
            ...slowTestsWords(run.length, speedPercent, last),
            hosts: [],
            downMs: 0,
            unmeasuredMs: 0,
        },
    };
}
