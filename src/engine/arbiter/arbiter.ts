// The one place where faults meet. What nothing explains stands.

import { CONFIG } from "../../model/config";
import { type Fault, groupOf, hits } from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { lengthMs } from "../../model/span";
import type { Detector, Past, Suspicion } from "../detectors/detector";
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

const covers = (hosts: Fault["hosts"], fault: Pick<Fault, "hosts">): boolean =>
    fault.hosts.filter((host) => hits({ hosts }, host)).length >=
    SHARED_HOSTS * fault.hosts.length;

export function explains(claim: Claim, { detector, fault }: Found): boolean {
    const {
        explains = [],
        onItsHosts = [],
        briefly,
    } = RULES[claim.detector] ?? {};
    if (claim.detector === detector) return false;
    const anywhere =
        explains.includes(detector) ||
        (!!briefly?.names.includes(detector) && lengthMs(fault) < briefly.ms);
    // Only proof can argue with a cut.
    if ("suspected" in claim)
        return (
            !(detector in CUTS) &&
            (anywhere || onItsHosts.includes(detector)) &&
            covers(claim.suspected, fault)
        );
    return (
        (anywhere ||
            (onItsHosts.includes(detector) &&
                covers(claim.fault.hosts, fault))) &&
        fault.startMs <=
            claim.fault.endMs + (fault.outage ? 0 : SAME_INCIDENT_MS) &&
        // The line has one state at a time, so a new one ends what was not yet seen to be over.
        (claim.fault.startMs <= fault.endMs + EDGE_MS ||
            [claim.fault, fault].every((one) => groupOf(one) === "line"))
    );
}

function heldBy(
    detector: string,
    known: readonly KnownFault[],
    host?: Fault["hosts"][number],
): Fault | null {
    return (
        known.find(
            (one) =>
                one.open &&
                one.detector === detector &&
                (!host ||
                    one.fault.kind !== "service" ||
                    hits(one.fault, host)),
        )?.fault ?? null
    );
}

function pastOf(detector: string, known: readonly KnownFault[]): Past {
    const sinceMs = (host?: HostState): number => {
        const endsMs = known.flatMap(({ detector: other, fault, open }) => {
            const { explains, onItsHosts, briefly, yieldsTo } =
                RULES[other] ?? {};
            const usesUp =
                explains?.includes(detector) ||
                (!open && briefly?.names.includes(detector)) ||
                (host &&
                    onItsHosts?.includes(detector) &&
                    hits(fault, host.target));
            const rival = yieldsTo === detector && (open || fault.tentative);
            return usesUp && !rival && !(open && other === detector)
                ? fault.endMs + EDGE_MS
                : [];
        });
        const heldMs =
            heldBy(detector, known, host?.target)?.startMs ?? Infinity;
        return Math.min(Math.max(...endsMs), heldMs - EDGE_MS);
    };
    return {
        held: heldBy(detector, known),
        holds: ({ target }) => !!heldBy(detector, known, target),
        sinceMs,
    };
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

/** Gives the faults that stand. */
export function arbitrate(
    all: readonly Claim[],
    known: readonly KnownFault[],
): Found[] {
    const found = all.filter((claim) => "fault" in claim);
    const yields = (one: Found, rival: Found): boolean =>
        (!!one.fault.tentative ||
            (rival.fault.startMs < one.fault.startMs - SAME_INCIDENT_MS &&
                explains(rival, one))) &&
        !rival.fault.tentative &&
        RULES[one.detector]?.yieldsTo === rival.detector &&
        explains(one, rival);
    const claims = all.filter(
        (claim) =>
            !("fault" in claim && found.some((rival) => yields(claim, rival))),
    );

    // Where two explain each other, the earlier in the table stands. What is itself explained explains nothing.
    const isExplained = (claim: Claim, by: readonly Claim[]): boolean =>
        "fault" in claim &&
        by.some((other) => "fault" in other && explains(other, claim));
    const standing = claims
        .reduce<Claim[]>(
            (kept, claim) =>
                isExplained(claim, kept) ? kept : [...kept, claim],
            [],
        )
        .filter((claim, _, kept) => !isExplained(claim, kept));
    const doubted = (one: Found): boolean =>
        !heldBy(one.detector, known, one.fault.hosts[0]) &&
        standing.some((other) => "suspected" in other && explains(other, one));

    const faults = standing
        .filter((claim) => "fault" in claim)
        .filter((one) => !doubted(one))
        // Two explanations fit, so the verdict gives only the symptom.
        .map((one) =>
            found.some((other) => yields(other, one))
                ? { ...one, fault: { ...one.fault, tentative: true } }
                : one,
        );
    // During an outage, nothing new is known of anything else.
    const outage = faults.find(({ fault }) => fault.outage && !fault.over);
    return faults.filter((one) => !outage || one === outage || one.fault.over);
}

/** What the next look is to know. An outage leaves the other faults as they were. */
export function remember(
    known: readonly KnownFault[],
    faults: readonly Found[],
    nowMs: number,
): KnownFault[] {
    const cut = faults.some(({ fault }) => fault.outage && !fault.over);
    const goesOn = ({ detector, fault }: KnownFault): boolean =>
        faults.some(
            (one) =>
                one.detector === detector &&
                (fault.kind !== "service" || covers(one.fault.hosts, fault)),
        );
    return known
        .filter((one) =>
            one.open
                ? !goesOn(one)
                : nowMs - one.fault.endMs < 2 * CONFIG.windowMs,
        )
        .map((one) => ({ ...one, open: one.open && cut && !one.fault.outage }))
        .concat(faults.map((one) => ({ ...one, open: !one.fault.over })));
}
