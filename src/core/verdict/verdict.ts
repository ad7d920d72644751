import type { Cause, Symptom } from "../../model/incident";
import type { Testimony } from "../../engine/blame/witness";

export interface Witnesses {
    readonly gateway: Testimony;
    readonly modem: Testimony;
    /** The browser says that it has no network. */
    readonly offline: boolean;
}

export const NO_WITNESSES: Witnesses = {
    gateway: "absent",
    modem: "absent",
    offline: false,
};

export interface Verdict {
    readonly cause: Cause;
    readonly symptom: Symptom;
    readonly witnesses: Witnesses;
    readonly headline: string;
    readonly evidence: string;
    readonly nextStep: string;
}

/** Who is to blame when the internet hosts suffer broadly. */
export function blame({
    gateway,
    modem,
    offline,
}: Witnesses): Exclude<Cause, "dns" | "service"> {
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
