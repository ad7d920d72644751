import type { HostState } from "../state/host-state";
import { SAME_INCIDENT_MS } from "../../model/incident";
import type { Span, Trouble } from "../../core/line/trouble";
import { isWitness } from "../../model/target";
import { blame, isUndecided, type Witnesses } from "../../core/verdict/verdict";
import {
    mayBeElsewhere,
    testify,
    wasAnswering,
    type Testimony,
} from "./witness";

/** One spell of one symptom, which can outlast the probes in memory. */
export interface Episode {
    readonly trouble: Trouble;
    readonly sinceMs: number;
    /** When it was first noticed. */
    readonly foundMs: number;
    /** How many separate times the trouble came. */
    readonly count: number;
    /** Those that were answering when it began. */
    readonly witnessIds: readonly string[];
    readonly witnesses: Witnesses;
    /** The latest testimony that named a place. */
    readonly best: Witnesses;
}

export interface Hearing {
    readonly hosts: readonly HostState[];
    readonly bursts: readonly Span[];
    readonly offline: boolean;
    readonly nowMs: number;
}

/** Continues or starts an episode, and hears the witnesses on it. */
export function followEpisode(
    previous: Episode | null,
    trouble: Trouble,
    { hosts, bursts, offline, nowMs }: Hearing,
): Episode {
    const pauseMs = trouble.sinceMs - (previous?.trouble.untilMs ?? -Infinity);
    const known =
        previous?.trouble.symptom === trouble.symptom &&
        pauseMs <= SAME_INCIDENT_MS
            ? previous
            : null;
    const unbroken = pauseMs <= 0 ? known : null;
    const sinceMs =
        known && trouble.symptom !== "down" ? known.sinceMs : trouble.sinceMs;
    const witnessIds = hosts
        .filter(
            (host) =>
                isWitness(host.target) &&
                (unbroken?.witnessIds.includes(host.target.id) ||
                    wasAnswering(host, trouble.sinceMs)),
        )
        .map(({ target }) => target.id);
    const [gateway, modem] = ["gateway", "modem"].map((role) =>
        hosts.find(
            ({ target }) =>
                target.role === role && witnessIds.includes(target.id),
        ),
    );
    const hear = (
        role: "gateway" | "modem",
        host?: HostState,
        beyond?: HostState,
    ): Testimony => {
        const testimony = testify(
            host,
            beyond,
            { ...trouble, sinceMs },
            bursts,
        );
        if (testimony === "suffering" && host && mayBeElsewhere(host, hosts))
            return "absent";
        // What it said stands while it has nothing to add. Each drop is heard afresh.
        const earlier = (trouble.symptom === "down" ? unbroken : known)
            ?.witnesses[role];
        return testimony === "unsure" && earlier && earlier !== "absent"
            ? earlier
            : testimony;
    };
    const witnesses = {
        gateway: hear("gateway", gateway, modem),
        modem: hear("modem", modem),
        offline,
    };
    return {
        trouble,
        sinceMs,
        foundMs: known?.foundMs ?? nowMs,
        count: (known?.count ?? 0) + (unbroken ? 0 : 1),
        witnessIds,
        witnesses,
        best:
            known && blame(witnesses) === "connection" ? known.best : witnesses,
    };
}

/** Whether its cause is worth waiting for a little longer. */
export function isPending(
    { trouble, foundMs, witnesses }: Episode,
    nowMs: number,
): boolean {
    if (trouble.barrier) return false;
    if (trouble.symptom === "down")
        return isUndecided(witnesses) && nowMs - trouble.sinceMs < 5000;
    const patienceMs = trouble.symptom === "lossy" ? 24_000 : 6000;
    // Only the router can be asked more often, so the modem is not waited for.
    return (
        witnesses.gateway === "unsure" &&
        isUndecided(witnesses) &&
        nowMs - foundMs < patienceMs
    );
}
