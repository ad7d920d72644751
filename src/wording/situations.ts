// What the page says first.
import {
    currentSample,
    type HealthLevel,
    type Situation,
    type Status,
} from "../model/status";
import { isInternet } from "../model/target";
import { wordingOf, type Wording } from "./faults";
import { countOf } from "./format";

export const HEALTH_WORDS: Record<HealthLevel, string> = {
    unknown: "CHECKING",
    healthy: "HEALTHY",
    degraded: "DEGRADED",
};

/** Those without evidence of their own say how many hosts answer. */
const SITUATIONS: Record<
    Exclude<Situation, "fault">,
    Omit<Wording, "evidence"> & Partial<Wording>
> = {
    paused: {
        headline: "Paused",
        evidence: "no probes are being sent",
        nextStep: "Paused time is left blank and counts as no outage.",
    },
    stalled: {
        headline: "Measuring has stopped",
        evidence:
            "the part of the page that sends the probes has fallen silent",
        nextStep:
            "It is being started again. If this stays, reload the page. This time counts as no outage.",
    },
    busy: {
        headline: "This device is too busy to measure",
        evidence: "the browser cannot keep up with its requests",
        nextStep:
            "Close what is using the processor. This time counts as no outage.",
    },
    "no-hosts": {
        headline: "No verdict",
        evidence: "no internet host is being watched",
        nextStep: "Add some under Targets.",
    },
    starting: {
        headline: "Checking your connection",
        evidence: "no round of probes has ended yet",
        nextStep: "The first figures take a few seconds.",
    },
    calm: {
        headline: "No fault found",
        nextStep: "Leave this page open to log any fault.",
    },
    recovering: {
        headline: "Recovering",
        nextStep: "The health turns green after three good rounds in a row.",
    },
    failing: {
        headline: "No clear cause",
        nextStep:
            "Some probes have failed lately. A verdict follows if that forms a pattern.",
    },
    unreached: {
        headline: "Many hosts have never answered",
        nextStep:
            "A content blocker, a firewall or a wrong address can cause that. Their rows say more.",
    },
    "over-timeout": {
        headline: "Some hosts always take longer than the timeout",
        nextStep:
            "They answer, but too late to count. Raise the timeout under Targets.",
    },
};

export function statusWording(
    { verdict, situation, hosts, baselinesSinceMs, incidents }: Status,
    nowMs: number,
): Wording {
    if (verdict) return wordingOf(verdict);
    const internet = hosts.filter(({ target }) => isInternet(target));
    const answering = internet.filter(
        (host) => currentSample(host, nowMs)?.status === "ok",
    );
    const evidence = `${answering.length} of ${countOf(internet.length, "internet host")} ${internet.length === 1 ? "answers" : "answer"}`;
    const wording = {
        evidence,
        ...SITUATIONS[situation as keyof typeof SITUATIONS],
    };
    if (situation !== "calm") return wording;
    if (baselinesSinceMs === null)
        return {
            ...wording,
            nextStep: `${evidence}. An outage would already show, but this line's usual latency is still being learned.`,
        };
    // Someone who has seen a fault being logged needs no telling.
    return incidents.length > 0 ? { ...wording, nextStep: "" } : wording;
}
