// IPv4 is dead and IPv6 works, or the reverse.
import type { Fault } from "../../model/fault";
import type { Stream } from "../stream/stream";
import { isFailing, outageOf, type Detector } from "./detector";

export const detectIpFamily: Detector<Stream> = ({
    line: { blockage },
    hosts,
    nowMs,
}) => {
    if (!blockage?.found || blockage.finding === "large-packets") return null;
    const fault: Fault = {
        ...outageOf(hosts.filter(isFailing), blockage.startMs, nowMs),
        kind: "ip-family",
        // The router's page cannot show whether it, or the provider, has lost that family.
        cause: "connection",
        finding: blockage.finding,
        evidence: { watched: hosts.length },
    };
    return { faults: [fault] };
};

/** Where every host needs the lost family, they all fall silent. That is a drop, with this finding. */
export function withLostFamily(drop: Fault, stream: Stream): Fault {
    const [lost] = detectIpFamily(stream)?.faults ?? [];
    return lost && drop.kind === "drop" && !drop.over
        ? { ...lost, startMs: drop.startMs }
        : drop;
}
