// One kind of traffic gets nowhere while the rest does. The worker's checks have the controls for these.

import type { Fault, Finding } from "../../model/fault";
import { isAnswered, targetsOf } from "../stream/reading";
import type { HostState, KnownBlockage, Stream } from "../types";
import { type Detector, outageOf, suspicionOf } from "./detector";

/** A dead connection to one family's address looks the same for about this long. */
const FAMILY_DOUBT_MS = 22_000;

type Own = Pick<Fault, "kind" | "evidence"> & Partial<Fault>;

/** Whether its last two probes went unanswered, excused or not. */
const isFailing = ({ readings }: HostState): boolean =>
    !readings.slice(-2).some(isAnswered);

/** Makes a detector of what a check has found. The fault ends with the start of the latest check, so that it explains nothing later. */
function checked(
    findings: readonly Finding[],
    ownOf: (stream: Stream, known: KnownBlockage) => Own,
): Detector<Stream> {
    return (stream) => {
        const { line, hosts } = stream;
        const known = line.blockages.find((one) =>
            findings.includes(one.finding),
        );
        if (!known?.found) return known ? suspicionOf(hosts) : null;
        const { finding, startMs, checkedMs, sparedMs } = known;
        const hit = hosts.filter((one) => isFailing(one) && !sparedMs.has(one));
        // The router's page cannot show whether it, or the provider, is in the way.
        return {
            ...outageOf(hit, startMs, checkedMs),
            cause: "connection",
            finding,
            ...ownOf(stream, known),
        };
    };
}

/** Where it stops every host, and a check has found it since, it is an outage. */
function asOutage(
    { line, nowMs }: Stream,
    known: KnownBlockage,
): Partial<Fault> {
    const startMs = line.cutSinceMs ?? Infinity;
    return startMs < known.checkedMs
        ? { outage: true, symptom: "down", startMs, endMs: nowMs }
        : {};
}

/** IPv4 is dead and IPv6 works, or the reverse. */
export const detectIpFamily = checked(["ipv4", "ipv6"], (stream, known) => ({
    ...asOutage(stream, known),
    kind: "ip-family",
    tentative: stream.nowMs - known.startMs < FAMILY_DOUBT_MS,
    evidence: { watched: stream.hosts.length },
}));

/** An MTU black hole: small requests are answered, and large ones vanish. */
export const detectLargePackets = checked(
    ["large-packets"],
    (stream, known) => ({
        symptom: "lossy",
        ...asOutage(stream, known),
        kind: "large-packets",
        evidence: null,
    }),
);

export const detectUdp = checked(["udp"], () => ({
    kind: "udp",
    evidence: null,
}));

/** Hosts that fail over HTTPS are answered over plain HTTP. */
export const detectSignInCheck: Detector<Stream> = (stream, past) =>
    stream.hosts.filter(isFailing).length * 2 > stream.hosts.length
        ? intercepted(stream, past)
        : null;

const intercepted = checked(["intercepted"], ({ hosts, nowMs }) => ({
    kind: "sign-in-page",
    outage: true,
    hosts: targetsOf(hosts),
    endMs: Math.round(nowMs),
    evidence: null,
}));
