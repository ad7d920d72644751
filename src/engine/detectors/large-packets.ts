// An MTU black hole: small requests are answered, and large ones vanish.
import { isFailing, outageOf, type Detector } from "./detector";

export const detectLargePackets: Detector = ({
    line: { blockage },
    hosts,
    nowMs,
}) =>
    blockage?.found && blockage.finding === "large-packets"
        ? {
              faults: [
                  {
                      ...outageOf(
                          hosts.filter(isFailing),
                          blockage.startMs,
                          nowMs,
                      ),
                      symptom: "lossy",
                      kind: "large-packets",
                      cause: "connection",
                      finding: "large-packets",
                      evidence: null,
                  },
              ],
          }
        : null;
