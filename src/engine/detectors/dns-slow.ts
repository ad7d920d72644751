// Lookups are slow even for names that the resolver should have in its cache.
import { SETTLING_MS } from "../stream/line-state";
import { outageOf, type Detector } from "./detector";

/** One slow check can be a lost packet on each of its connections. */
const CHECKS = 2;

export const detectDnsSlow: Detector = ({
    line: { names, impairment, soundSinceMs },
    nowMs,
}) =>
    names.slow &&
    names.slow.checks >= CHECKS &&
    !impairment &&
    nowMs - soundSinceMs >= SETTLING_MS
        ? {
              faults: [
                  {
                      ...outageOf([], names.slow.startMs, nowMs),
                      symptom: "slow",
                      size: names.slow.lookupMs,
                      kind: "dns-slow",
                      cause: "dns",
                      evidence: null,
                  },
              ],
          }
        : null;
