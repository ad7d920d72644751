import type { Cause, Fault, Verdict, Witnesses } from "../../model/fault";
import { groupOf, SYMPTOMS } from "../../model/fault";
import { isQueue, placeBy } from "../../model/incident";
import { LEAST_LAG_MS } from "../../model/measurement";
import { countOf, mostOf } from "../figures";
import { isUnanswered } from "../stream/reading";
import type { HostState, Stream } from "../types";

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
    const place =
        fault.place ??
        placeBy(cause, fault.symptom, witnesses.modem === "fine");
    const undecided = premature || isUndecided(witnesses);
    return { ...fault, cause, place, witnesses, undecided };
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
    const isWell = ({ target, readings }: HostState): boolean =>
        !readings.slice(-1).some(isUnanswered) && !hosts.includes(target);
    const mixed = faults.some(({ symptom }) => symptom !== worst.symptom);
    const evidence = { others: countOf(stream.hosts, isWell), mixed };
    const endMs = mostOf(faults, (fault) => fault.endMs);
    const joint: Fault = { ...worst, kind: "service", hosts, endMs, evidence };
    return verdictOn(joint, NO_WITNESSES);
}

/** A request crosses the browser's network process a few times, so this share of a delay in an echo accounts for it. */
const LAG_SHARE = 0.2;

/** A device that is nearly too busy delays the router's probes with the rest, just as slow Wi-Fi does. */
export const isOfDevice = (
    fault: Fault,
    heard: Witnesses,
    lagMs: number,
): boolean =>
    groupOf(fault) === "line" &&
    isQueue(fault.symptom) &&
    ![heard.gateway, heard.modem].includes("fine") &&
    lagMs > Math.max(LEAST_LAG_MS, LAG_SHARE * fault.size);
