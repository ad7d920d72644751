import type { Direction } from "../model/load-test";
import {
    MEETS_PLAN,
    shareOfPlan,
    type Speed,
    type SpeedClaim,
    type SpeedDoubt,
} from "../model/speed-plan";
import { capitalised, countOf, formatShare } from "./format";

export const mbpsText = (mbps: number): string =>
    `${mbps.toFixed(mbps < 1 ? 2 : mbps < 100 ? 1 : 0)} Mbit/s`;

const DOUBT_WORDS: Record<SpeedDoubt, string> = {
    wifi: "the Wi-Fi limited it",
    "maybe-wifi": "the Wi-Fi could not be ruled out",
    device: "this device could not keep up",
    server: "the test server may have limited it",
    cap: "the data cap ended it early",
};

export const percentOfPlan = (speed: Speed): number =>
    Math.round(100 * (shareOfPlan(speed) ?? 0));

export function speedText(speed: Speed): string {
    const { direction, mbps, planMbps, doubt } = speed;
    const share =
        planMbps === null
            ? ""
            : `, ${percentOfPlan(speed)}% of the plan's ${mbpsText(planMbps)}`;
    return `${capitalised(direction)} ${mbpsText(mbps)}${share}${doubt ? `, but ${DOUBT_WORDS[doubt]}` : ""}.`;
}

export function claimText(
    direction: Direction,
    { counted, leftOut, medianMbps, planMbps, below }: SpeedClaim,
): string {
    const rest =
        leftOut > 0
            ? ` ${countOf(leftOut, "test")} that something else may have limited ${leftOut === 1 ? "is" : "are"} left out.`
            : "";
    if (medianMbps === null)
        return `${capitalised(direction)}: no test can be put down to the line.${rest}`;
    const against =
        planMbps === null
            ? ""
            : `, against a plan of ${mbpsText(planMbps)}. ${below} of them (${formatShare(below, counted)}) fell below the plan by over ${Math.round(100 * (1 - MEETS_PLAN))}%`;
    return `${capitalised(direction)}: the median of ${countOf(counted, "test")} was ${mbpsText(medianMbps)}${against}.${rest}`;
}

export function slowTestsWords(
    count: number,
    percent: number,
    latest: Speed,
): { title: string; evidence: string } {
    return {
        title: `Speed under ${percent}% of the plan`,
        evidence: `That was so in ${countOf(count, "test")} in a row. The latest: ${speedText(latest)}`,
    };
}
