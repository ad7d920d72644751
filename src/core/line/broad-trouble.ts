// Trouble that touches so many hosts that the connection must be its cause.
import {
    isBroad,
    streakStartMs,
    type Evidence,
    type HostEvidence,
    type Trouble,
} from "./evidence";
import type { Symptom } from "../incidents/incident";
import { findLoss } from "./scattered-loss";
import { findSlow } from "./slowness";
import { median } from "../statistics";

/** `previous` is the last round's symptom, which takes less evidence to keep. */
export function findBroadTrouble(
    evidence: Evidence,
    previous: Symptom | null,
    lastDownMs: number,
): Trouble | null {
    return (
        findDown(evidence) ??
        findSlow(evidence, previous === "slow") ??
        findLoss(evidence, previous === "lossy", lastDownMs)
    );
}

function findDown({ hosts, timeMs, intervalMs }: Evidence): Trouble | null {
    const silentFor = (rounds: number): HostEvidence[] =>
        hosts.filter(({ streak }) => streak >= rounds);
    const silent = silentFor(2);
    // With few hosts, or some still answering, two failures each could be chance.
    const total = hosts.length >= 4 && silent.length >= 0.9 * hosts.length;
    if (!total && !isBroad(silentFor(3).length, hosts.length)) return null;
    // A fault can start in mid-round. A host that fell silent before that has its own.
    const startsMs = silent.map(streakStartMs);
    const earliestMs = (median(startsMs) ?? timeMs) - 1.25 * intervalMs;
    const sinceMs = Math.min(
        ...startsMs.filter((startMs) => startMs >= earliestMs),
    );
    return {
        symptom: "down",
        hosts: silent,
        sinceMs,
        untilMs: timeMs + intervalMs,
        size: 1,
    };
}
