import type { Fault, Testimony, Witnesses } from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { isDetected, isWitness } from "../../model/target";
import type { HostState, RatedStream } from "../types";
import { causeOf, isUndecided } from "./cause";
import {
    mayBeElsewhere,
    ownSlownessMs,
    testify,
    wasAnswering,
} from "./witness";

/** How long a verdict waits for an unsure witness. Loss takes many probes to show in one host. */
const PATIENCE_MS = { down: 5000, lossy: 24_000, slow: 6000, unsteady: 6000 };

/** Loss can seem to stop for this long by chance. */
const LOSS_GAP_MS = 10_000;

/** The longest pause after which a fault is still the same spell. */
export const spellGapMs = ({ kind }: Fault): number =>
    kind === "loss" ? LOSS_GAP_MS : 0;

/** The search for where one spell of one symptom lies. It can outlast the probes in memory. */
export interface Placement {
    readonly fault: Fault;
    readonly startMs: number;
    /** When the first began, of spells that follow each other closely. */
    readonly firstMs: number;
    /** When it was first noticed. */
    readonly foundMs: number;
    /** How many separate times the fault came. */
    readonly count: number;
    /** The witnesses that were answering when it began, with how slow their own pages were by then. */
    readonly ownMs: ReadonlyMap<string, number>;
    /** The device's own mean lag over the spell. */
    readonly lagMs: number;
    readonly witnesses: Witnesses;
    /** The latest testimony that named a place. */
    readonly best: Witnesses;
}

/** Continues or starts a placement, and hears the witnesses on it. */
export function placeFault(
    previous: Placement | undefined,
    fault: Fault,
    stream: RatedStream,
    { offline, lagMs }: { offline: boolean; lagMs: number },
): Placement {
    const { allHosts, bursts, nowMs } = stream;
    const pauseMs = fault.startMs - (previous?.fault.endMs ?? -Infinity);
    const known = pauseMs <= SAME_INCIDENT_MS ? previous : null;
    const unbroken = pauseMs <= spellGapMs(fault) ? known : null;
    // Each drop and each spell is heard afresh, since the next may be another party's.
    const { startMs } = fault.symptom === "down" ? fault : (unbroken ?? fault);
    const firstMs = known?.firstMs ?? startMs;

    const witnessed = (host: HostState): boolean =>
        unbroken?.ownMs.has(host.target.id) ||
        wasAnswering(host, fault.startMs, stream);
    const present = allHosts.filter(
        (host) => isWitness(host.target) && witnessed(host),
    );
    const ownMs = new Map<string, number>();
    for (const host of present) {
        const { id } = host.target;
        ownMs.set(
            id,
            known?.ownMs.get(id) ?? ownSlownessMs(host, firstMs, stream),
        );
    }
    const gateway = present.find(({ target }) => target.role === "gateway");
    // A modem that the user lists lies further out than a second router.
    const modems = present.filter(({ target }) => target.role === "modem");
    const modem = modems.find(({ target }) => !isDetected(target)) ?? modems[0];
    const hear = (role: "gateway" | "modem", host?: HostState): Testimony => {
        if (!host) return "absent";
        const testimony = testify(
            host,
            { ...fault, startMs },
            {
                beyond: role === "gateway" ? modem : undefined,
                bursts,
                firstMs,
                ownMs: ownMs.get(host.target.id) ?? 0,
                said: unbroken?.witnesses[role],
            },
        );
        const moot =
            testimony === "suffering" && mayBeElsewhere(host, allHosts, fault);
        return moot ? "absent" : testimony;
    };
    const atGateway = hear("gateway", gateway);
    const atModem = hear("modem", modem);
    // The router's odds of loss take the modem's into account, so the modem cannot overrule them.
    const early = fault.symptom === "lossy" && atGateway === "unsure";
    const heard: Witnesses = {
        gateway: atGateway,
        modem: early && atModem === "fine" ? "unsure" : atModem,
        routerListed: allHosts.some(
            ({ target }) => target.role === "gateway" && !isDetected(target),
        ),
        offline,
    };
    const twoRouters = modem && isDetected(modem.target);
    const witnesses = twoRouters ? ofTwoRouters(heard) : cleared(heard, fault);
    const unplaced = causeOf(witnesses) === "connection";
    return {
        fault,
        startMs,
        firstMs,
        foundMs: unbroken?.foundMs ?? nowMs,
        count: (known?.count ?? 0) + (unbroken ? 0 : 1),
        ownMs,
        lagMs: unbroken ? meanLagMs(unbroken, fault, lagMs) : lagMs,
        witnesses,
        best: known && unplaced ? known.best : witnesses,
    };
}

/** A fault is held for a while after it has ended, and the lag of that time is no part of it. */
function meanLagMs(known: Placement, fault: Fault, lagMs: number): number {
    const addedMs = fault.endMs - known.fault.endMs;
    const share = addedMs > 0 ? addedMs / (fault.endMs - known.startMs) : 0;
    return known.lagMs + share * (lagMs - known.lagMs);
}

/** A modem that is fine clears the way to it, so the router has trouble only with its own page. */
const cleared = (heard: Witnesses, { symptom }: Fault): Witnesses =>
    heard.gateway === "suffering" && heard.modem === "fine"
        ? { ...heard, [symptom === "lossy" ? "modem" : "gateway"]: "absent" }
        : heard;

/** Two routers are too close for the search to tell their order. The one that suffers alone is the outer. */
function ofTwoRouters(heard: Witnesses): Witnesses {
    const { gateway, modem } = heard;
    return gateway === "suffering" && modem === "fine"
        ? { ...heard, gateway: modem, modem: gateway, outerRouter: true }
        : { ...heard, outerRouter: true };
}

export const awaitsRouter = (witnesses: Witnesses): boolean =>
    witnesses.gateway === "unsure" && isUndecided(witnesses);

/** Whether its cause is worth waiting for a little longer. */
export function isPending(placement: Placement, nowMs: number): boolean {
    const { fault, foundMs, witnesses } = placement;
    if (fault.cause) return false;
    const patienceMs = PATIENCE_MS[fault.symptom];
    if (fault.symptom === "down")
        return isUndecided(witnesses) && nowMs - fault.startMs < patienceMs;
    // Only the router can be asked more often, so the modem is not waited for.
    return awaitsRouter(witnesses) && nowMs - foundMs < patienceMs;
}
