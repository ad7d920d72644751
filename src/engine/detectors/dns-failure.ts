// Open connections answer, and new ones fail. The stream follows the name check
// itself, in name-service.ts, because probes that waited for a name are excused.
import { outageOf, type Detector } from "./detector";

export const detectDnsFailure: Detector = ({ line: { names }, nowMs }) =>
    names.status === "down" && names.spell
        ? {
              faults: [
                  {
                      ...outageOf([], names.spell.startMs, nowMs),
                      kind: "dns",
                      cause: "dns",
                      evidence: null,
                  },
              ],
          }
        : null;
