// The line carries packets, and something else stands in the way.
import type { Trouble } from "../line/trouble";
import { NO_WITNESSES, type Verdict, type Witnesses } from "./verdict";

export const DNS_VERDICT: Verdict = {
    cause: "dns",
    symptom: "down",
    witnesses: NO_WITNESSES,
    headline: "DNS is down, so new sites do not open",
    evidence: "open connections answer, but new ones fail for several names",
    nextStep:
        "Restart the router, check any VPN or DNS filter, or set another DNS server on this device.",
};

const BARRIERS = {
    "sign-in": {
        headline: "Something blocks your connection",
        evidence:
            "HTTPS hosts fail, while something nearby answers for plain-HTTP ones, as a sign-in page would",
        nextStep:
            "Open any http:// address in a new tab, to see the sign-in or top-up page.",
    },
    filter: {
        headline: "Your connection reaches none of the hosts",
        evidence:
            "NetWatch's own checks get through, but no internet host answers",
        nextStep: "Check DNS, and any VPN, firewall or content blocker.",
    },
};

export function barrierVerdict(
    barrier: NonNullable<Trouble["barrier"]>,
    witnesses: Witnesses,
): Verdict {
    return {
        cause: "connection",
        symptom: "down",
        witnesses,
        ...BARRIERS[barrier],
    };
}
