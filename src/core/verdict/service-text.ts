import { countOf, listNames } from "../../wording/format";
import { isUnanswered } from "../../engine/stream/reading";
import type { Stream } from "../../engine/stream/stream";
import type { Trouble } from "../line/trouble";
import { NO_WITNESSES, type Verdict } from "./verdict";
import { STATES } from "../../wording/faults";

/** Takes the worst trouble first. Null if there is none. */
export function serviceVerdict(
    troubles: readonly Trouble[],
    { hosts }: Stream,
): Verdict | null {
    if (!troubles[0]) return null;
    const { symptom, size } = troubles[0];
    const troubled = troubles.flatMap((trouble) => trouble.hosts);
    const names = troubled.map(({ name }) => name);
    const alike = troubles.every((trouble) => trouble.symptom === symptom);
    const state = symptom === "down" ? "not answering" : STATES[symptom];
    const others = hosts.filter(
        ({ target, readings }) =>
            !readings.slice(-1).some(isUnanswered) &&
            !troubled.some(({ id }) => id === target.id),
    ).length;
    const own =
        symptom === "lossy"
            ? `${Math.round(size * 100)}% of probes are late or fail, while `
            : `about ${Math.round(size)} ms above the usual, while `;
    return {
        cause: "service",
        symptom,
        witnesses: NO_WITNESSES,
        headline: `${listNames(names)} ${names.length > 1 ? "are" : "is"} ${alike ? state : "having trouble"}`,
        evidence:
            others > 0
                ? `${alike && symptom !== "down" ? own : ""}${countOf(others, "other internet host")} ${others > 1 ? "answer" : "answers"}`
                : "there is no other internet host to compare with",
        nextStep:
            others > 0
                ? "Your connection works. The fault is with that service, the route to it or a filter: see its status page."
                : "Add more internet hosts under Targets, to tell the service from your connection.",
    };
}
