// Lookups are slow even for names that the resolver should have in its cache.
import { isSettling } from "../stream/line-state";
import { outageOf, type Detector } from "./detector";

/** One slow check can be a lost packet on each of its connections. */
const CHECKS = 2;

export const detectDnsSlow: Detector = ({ line, nowMs }) => {
    const { slow } = line.names;
    if (
        !slow ||
        slow.checks < CHECKS ||
        line.impairment ||
        isSettling(line, nowMs)
    )
        return null;
    return {
        faults: [
            {
                ...outageOf([], slow.startMs, nowMs),
                symptom: "slow",
                size: slow.lookupMs,
                kind: "dns-slow",
                cause: "dns",
                evidence: null,
            },
        ],
    };
};
