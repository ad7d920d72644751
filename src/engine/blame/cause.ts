import {
    type Cause,
    type Fault,
    groupOf,
    SYMPTOMS,
    type Verdict,
    type Witnesses,
} from "../../model/fault";
import { isQueue, placeBy } from "../../model/incident";
import { LEAST_LAG_MS } from "../../model/measurement";
import { isUnanswered } from "../stream/reading";
import type { Stream } from "../types";

export const NO_WITNESSES: Witnesses = {
    gateway: "absent",
    modem: "absent",
    offline: false,
};

/** Who is to blame when the internet hosts suffer broadly. */
export function causeOf({ gateway, modem, offline }: Witnesses): Cause {
    if (gateway === "suffering") return "local";
    if (offline && gateway !== "fine" && modem !== "fine") return "local";
    // The way to the modem leads through the gateway, so a sound modem clears both.
    if (modem === "fine") return "isp";
    if (gateway !== "fine") return "connection";
    return modem === "suffering" ? "modem" : "isp";
}

/** Whether more probes could still change the cause. */
export function isUndecided({ gateway, modem }: Witnesses): boolean {
    if (gateway === "suffering" || modem === "fine") return false;
    return gateway === "unsure" || modem === "unsure";
}

export function verdictOn(fault: Fault, witnesses: Witnesses): Verdict {
    const shown = fault.cause ?? causeOf(witnesses);
    const premature = shown === "isp" && !!fault.tentative;
    const cause = premature ? "connection" : shown;
    return {
        ...fault,
        cause,
        place:
            fault.place ??
            placeBy(cause, fault.symptom, witnesses.modem === "fine"),
        witnesses,
        undecided: premature || isUndecided(witnesses),
    };
}

export const worstFirst = (a: Fault, b: Fault): number =>
    SYMPTOMS.indexOf(a.symptom) - SYMPTOMS.indexOf(b.symptom);

/** One verdict on several hosts' own faults. */
export function serviceVerdict(
    faults: readonly Fault[],
    stream: Stream,
): Verdict | null {
    const [worst] = faults.toSorted(worstFirst);
    if (!worst) return null;
    const hosts = faults.flatMap((fault) => fault.hosts);
    const others = stream.hosts.filter(
        ({ target, readings }) =>
            !readings.slice(-1).some(isUnanswered) && !hosts.includes(target),
    ).length;
    const mixed = faults.some(({ symptom }) => symptom !== worst.symptom);
    const endMs = Math.max(...faults.map((fault) => fault.endMs));
    return verdictOn(
        {
            ...worst,
            kind: "service",
            hosts,
            endMs,
            evidence: { others, mixed },
        },
        NO_WITNESSES,
    );
}

/** A request crosses the browser's network process a few times, so this share of a delay in an echo accounts for it. */
const LAG_SHARE = 0.2;

/** A device that is nearly too busy delays the router's probes with the rest, just as slow Wi-Fi does. */
export const ofDevice = (
    fault: Fault,
    witnesses: Witnesses,
    lagMs: number,
): Fault =>
    groupOf(fault) === "line" &&
    isQueue(fault.symptom) &&
    witnesses.gateway !== "fine" &&
    witnesses.modem !== "fine" &&
    lagMs > LAG_SHARE * fault.size &&
    lagMs > LEAST_LAG_MS
        ? { ...fault, cause: "local", place: "device" }
        : fault;
