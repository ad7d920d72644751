import type { Span } from "../line/trouble";

export const CAUSES = [
    "local",
    "modem",
    "isp",
    "connection",
    "dns",
    "service",
] as const;
export type Cause = (typeof CAUSES)[number];

/** Worst first. */
export const SYMPTOMS = ["down", "lossy", "slow", "unsteady"] as const;
export type Symptom = (typeof SYMPTOMS)[number];

export const INCIDENT_STATUSES = ["ongoing", "ended", "cut-short"] as const;

/** Trouble that returns within this time continues the same incident. */
export const SAME_INCIDENT_MS = 30_000;

/** This many drops close together are a fault, however short each is. */
export const DROPS_THAT_RECUR = 3;
/** Further drops begin a new incident, so that no record grows without end. */
export const MAX_DROPS = 500;

export interface Incident {
    readonly id: string;
    readonly startMs: number;
    readonly endMs: number;
    readonly status: (typeof INCIDENT_STATUSES)[number];
    readonly verdict: Cause;
    readonly symptom: Symptom;
    /** One or two short drops, which raise no alert. */
    readonly brief: boolean;
    /** How much of the incident the connection was down for. */
    readonly downMs: number;
    /** Each time that it was down. Format 1 did not keep them. */
    readonly drops?: readonly Span[];
    /** The estimated packet loss, where that was a symptom and there was an estimate. */
    readonly lossPercent?: number;
    readonly hosts: readonly string[];
    readonly evidence: string;
}

/**
 * Joins stored incidents with those in memory, oldest first. One that is stored
 * as ongoing, but that nobody is following, was cut short by a close or a crash.
 */
export function mergeIncidents(
    stored: readonly Incident[],
    live: readonly Incident[],
): Incident[] {
    const liveIds = new Set(live.map(({ id }) => id));
    return stored
        .filter(({ id }) => !liveIds.has(id))
        .map((incident): Incident =>
            incident.status === "ongoing"
                ? { ...incident, status: "cut-short" }
                : incident,
        )
        .concat(live)
        .sort((a, b) => a.startMs - b.startMs);
}
