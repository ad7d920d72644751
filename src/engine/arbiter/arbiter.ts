// The one place where faults meet. What nothing explains stands.

import { CONFIG } from "../../model/config";
import { type Fault, groupOf, hits } from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { lengthMs } from "../../model/span";
import type { Detector, Past, Suspicion } from "../detectors/detector";
import { countOf, mostOf } from "../figures";
import type { HostState, KnownFault, Stream } from "../types";
import { CUTS, OTHERS, type Rule } from "./rules";

const RULES: Record<string, Rule> = { ...CUTS, ...OTHERS };
/** A fault is on another's hosts if this share of its own are. */
const SHARED_HOSTS = 0.75;
/** The edges of a fault are not exact, and look like faults of other kinds. */
const EDGE_MS = 3000;

export type Found = Pick<KnownFault, "detector" | "fault">;
/** A suspicion has hosts, and no more. */
export type Claim = Found | (Suspicion & Pick<Found, "detector">);

type Hosts = Fault["hosts"];
type Known = readonly KnownFault[];

const covers = (hosts: Hosts, fault: Fault): boolean =>
    countOf(fault.hosts, (host) => hits({ hosts }, host)) >=
    SHARED_HOSTS * fault.hosts.length;

const isCut = ({ fault }: Found): boolean => !!fault.outage && !fault.over;

export const isOpenCut = (one: KnownFault): boolean => one.open && isCut(one);

export function explains(claim: Claim, { detector, fault }: Found): boolean {
    if (claim.detector === detector) return false;
    const { explains, onItsHosts, briefly } = RULES[claim.detector] ?? {};
    const brief =
        !!briefly?.names.includes(detector) && lengthMs(fault) < briefly.ms;
    const anywhere = brief || !!explains?.includes(detector);
    if (!anywhere && !onItsHosts?.includes(detector)) return false;
    // Only proof can argue with a cut.
    if ("suspected" in claim)
        return !(detector in CUTS) && covers(claim.suspected, fault);
    const { hosts, startMs, endMs } = claim.fault;
    // The line has one state at a time, so a new one ends what was not yet seen to be over.
    const ofLine = groupOf(claim.fault) === "line" && groupOf(fault) === "line";
    return (
        (anywhere || covers(hosts, fault)) &&
        fault.startMs <= endMs + (detector in CUTS ? 0 : SAME_INCIDENT_MS) &&
        (startMs <= fault.endMs + EDGE_MS || ofLine)
    );
}

/** What a detector found at the last look. That of services is asked about one host. */
function heldBy(
    name: string,
    known: Known,
    host?: Hosts[number],
): Fault | null {
    const isHeld = ({ open, detector, fault }: KnownFault): boolean =>
        open &&
        detector === name &&
        (!host || fault.kind !== "service" || hits(fault, host));
    return known.find(isHeld)?.fault ?? null;
}

function pastOf(name: string, known: Known): Past {
    const sinceMs = (host?: HostState): number => {
        const usingUp = known.filter(({ detector, fault, open }) => {
            const { explains, onItsHosts, briefly, yieldsTo } =
                RULES[detector] ?? {};
            if (open && detector === name) return false;
            if (yieldsTo === name && (open || fault.tentative)) return false;
            return (
                explains?.includes(name) ||
                (!open && briefly?.names.includes(name)) ||
                (host && onItsHosts?.includes(name) && hits(fault, host.target))
            );
        });
        const usedMs = mostOf(usingUp, ({ fault }) => fault.endMs + EDGE_MS);
        const heldMs = heldBy(name, known, host?.target)?.startMs ?? Infinity;
        return Math.min(usedMs, heldMs - EDGE_MS);
    };
    const holds = ({ target }: HostState): boolean =>
        !!heldBy(name, known, target);
    return { held: heldBy(name, known), holds, sinceMs };
}

/** Runs every one of these detectors. */
export function detect<Input extends Stream>(
    rules: Record<string, { detect: Detector<Input> }>,
    stream: Input,
): Claim[] {
    return Object.entries(rules).flatMap(([detector, { detect }]) =>
        [detect(stream, pastOf(detector, stream.line.faults)) ?? []]
            .flat()
            .map((found) =>
                "suspected" in found
                    ? { detector, ...found }
                    : { detector, fault: found },
            ),
    );
}

export const faultsIn = (claims: readonly Claim[]): Found[] =>
    claims.filter((claim) => "fault" in claim);

/** Gives the faults that stand. */
export function arbitrate(all: readonly Claim[], known: Known): Found[] {
    const found = faultsIn(all);
    const yields = (one: Found, rival: Found): boolean =>
        (!!one.fault.tentative ||
            (rival.fault.startMs < one.fault.startMs - SAME_INCIDENT_MS &&
                explains(rival, one))) &&
        !rival.fault.tentative &&
        RULES[one.detector]?.yieldsTo === rival.detector &&
        explains(one, rival);
    const claims = all.filter(
        (one) => !("fault" in one && found.some((rival) => yields(one, rival))),
    );

    // Where two explain each other, the earlier in the table stands. What is itself explained explains nothing.
    const isExplained = (claim: Claim, by: readonly Claim[]): boolean =>
        "fault" in claim && faultsIn(by).some((one) => explains(one, claim));
    const kept: Claim[] = [];
    for (const claim of claims) if (!isExplained(claim, kept)) kept.push(claim);
    const standing = kept.filter((claim) => !isExplained(claim, kept));
    // A fault uses up its evidence only after its last look. Until then an outage's would pass for any fault, and another's for a route.
    const ends = ({ open, detector }: KnownFault): boolean =>
        open && !found.some((one) => one.detector === detector);
    const early = ({ fault }: Found): boolean =>
        !fault.outage &&
        !fault.over &&
        (known.some(isOpenCut) || (fault.kind === "route" && known.some(ends)));
    const suspicions = standing.filter((claim) => "suspected" in claim);
    const doubted = (one: Found): boolean =>
        !heldBy(one.detector, known, one.fault.hosts[0]) &&
        (early(one) || suspicions.some((other) => explains(other, one)));
    const faults = faultsIn(standing)
        .filter((one) => !doubted(one))
        // Two explanations fit, so the verdict gives only the symptom.
        .map((one) =>
            found.some((other) => yields(other, one))
                ? { ...one, fault: { ...one.fault, tentative: true } }
                : one,
        );
    // During an outage, nothing new is known of anything else.
    const outage = faults.find(isCut);
    return faults.filter((one) => !outage || one === outage || one.fault.over);
}

/** What the next look is to know. An outage leaves the other faults as they were. */
export function remember(
    known: Known,
    faults: Found[],
    nowMs: number,
): KnownFault[] {
    const cut = faults.some(isCut);
    const goesOn = ({ detector, fault }: KnownFault): boolean =>
        faults.some(
            (one) =>
                one.detector === detector &&
                (fault.kind !== "service" || covers(one.fault.hosts, fault)),
        );
    const sinceMs = nowMs - 2 * CONFIG.windowMs;
    return known
        .filter((one) => (one.open ? !goesOn(one) : one.fault.endMs > sinceMs))
        .map((one) => ({ ...one, open: one.open && cut && !one.fault.outage }))
        .concat(faults.map((one) => ({ ...one, open: !one.fault.over })));
}
