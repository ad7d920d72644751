import { internetHosts, type AppState } from "../../engine/state/app-state";
import { countOf } from "../../wording/format";
import { currentSample, type HostState } from "../../engine/state/host-state";
import type { Verdict } from "../../core/verdict/verdict";
import { find, setAttribute, setHidden, setText } from "../dom";
import { showPath } from "./path-picture";

type Wording = Pick<Verdict, "headline" | "evidence" | "nextStep">;

/** A slowdown this long may be how the line is from now on. */
const LASTING_MS = 60_000;

export function showVerdict(state: AppState, nowMs: number): void {
    const panel = find("#verdict");
    const verdict = state.diagnosis?.verdict;
    const answers = (host: HostState): boolean =>
        currentSample(host, nowMs)?.status === "ok";
    const internet = internetHosts(state);
    const { headline, evidence, nextStep } =
        verdict ??
        calmWording(state, internet.length, internet.filter(answers).length);
    setAttribute(panel, "data-verdict", verdict?.cause ?? "none");
    setAttribute(panel, "data-symptom", verdict?.symptom ?? "none");
    // Only the headline is a live region: the figures change too often to read out.
    setText(find(".headline", panel), headline);
    setText(find(".evidence", panel), `: ${evidence}.`);
    setText(find(".next-step", panel), nextStep);
    const sinceMs = state.diagnosis?.impairment?.sinceMs ?? nowMs;
    const lasting =
        verdict?.symptom === "slow" &&
        verdict.cause !== "service" &&
        nowMs - sinceMs > LASTING_MS;
    setHidden(find("#accept"), !lasting);

    showPath(state, answers);
}

function calmWording(
    { paused, busy, health, hosts, line }: AppState,
    total: number,
    answering: number,
): Wording {
    if (paused)
        return {
            headline: "Paused",
            evidence: "no probes are being sent",
            nextStep: "Paused time is left blank and counts as no outage.",
        };
    if (busy)
        return {
            headline: "This device is too busy to measure",
            evidence: "the browser cannot keep up with its requests",
            nextStep:
                "Close what is using the processor. This time counts as no outage.",
        };
    if (total === 0)
        return {
            headline: "No verdict",
            evidence: "no internet host is being watched",
            nextStep: "Add some under Targets.",
        };
    if (health.level === "unknown" || hosts.every(({ current }) => !current)) {
        return {
            headline: "Checking your connection",
            evidence: "the first figures take a few seconds",
            nextStep: "",
        };
    }
    const evidence = `${answering} of ${countOf(total, "internet host")} ${total === 1 ? "answers" : "answer"}`;
    if (
        health.level === "degraded" &&
        (health.badRounds === 0 || line?.drops.length)
    ) {
        return {
            headline: "Recovering",
            evidence,
            nextStep:
                "The health turns green after three good rounds in a row.",
        };
    }
    return health.level === "degraded"
        ? {
              headline: "No clear cause",
              evidence,
              nextStep:
                  "Some probes have failed lately. A verdict follows if that forms a pattern.",
          }
        : {
              headline: "No fault found",
              evidence,
              nextStep:
                  "Leave this page open, and any fault will be logged with its cause.",
          };
}
