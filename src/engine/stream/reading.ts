import { CONFIG } from "../../model/config";
import { type Fault, groupOf } from "../../model/fault";
import { isInternet, type Target } from "../../model/target";
import { medianOf } from "../figures";
import type { HostState, LineState, Reading } from "../types";

type Test = (reading: Reading) => boolean;

export const isAnswered: Test = ({ outcome }) => outcome === "answered";
export const isRefused: Test = ({ outcome }) => outcome === "refused";
export const isLate: Test = ({ rating }) => rating === "late";
export const isExcused: Test = ({ rating }) => rating === "excused";
export const isTimed: Test = (one) => one.rating === "on-time" || isLate(one);
export const isBehind: Test = (one) => one.rating === "missing" || isLate(one);
export const isJudged: Test = (one) => isTimed(one) || isBehind(one);
export const isUnanswered: Test = ({ rating }) =>
    rating === "missing" || rating === "refused";

/** When its answer came, which may be never. */
export const answerMs = (reading: Reading): number =>
    isAnswered(reading) ? reading.sentMs + reading.elapsedMs : Infinity;

/** How long it took, or has been out. */
export const takenMs = (reading: Reading, nowMs: number): number =>
    reading.outcome === "waiting" ? nowMs - reading.sentMs : reading.elapsedMs;

/** The index of the first reading sent at or after `timeMs`, in a list in time order. */
export function indexAt(readings: readonly Reading[], timeMs: number): number {
    let [low, high] = [0, readings.length];
    while (low < high) {
        const middle = (low + high) >> 1;
        if (sentMsOf(readings[middle]) < timeMs) low = middle + 1;
        else high = middle;
    }
    return low;
}

export const sentBetween = (
    readings: readonly Reading[],
    fromMs: number,
    toMs = Infinity,
): Reading[] =>
    readings.slice(indexAt(readings, fromMs), indexAt(readings, toMs));

export const hostsIn = (readings: readonly Reading[]): Set<HostState> =>
    new Set(readings.map(({ host }) => host));

export const targetsOf = (hosts: readonly HostState[]): Target[] =>
    hosts.map(({ target }) => target);

/** The hosts that the readings belong to, in the list's order. */
export function targetsIn(
    readings: readonly Reading[],
    hosts: readonly HostState[],
): Target[] {
    const hit = hostsIn(readings);
    return targetsOf(hosts.filter((host) => hit.has(host)));
}

export const sentMsOf = (reading?: Reading): number => reading?.sentMs ?? 0;

export const medianExcessMs = (readings: readonly Reading[]): number =>
    medianOf(readings, ({ excessMs }) => excessMs);

/** Whether the fault makes answers late, so that they say little else. */
export const blurs = (fault: Fault): boolean =>
    groupOf(fault) === "line" ||
    (fault.kind === "route" && fault.symptom !== "down");

export const openImpairments = ({ faults }: LineState): Fault[] =>
    faults.flatMap(({ fault, open }) => (open && blurs(fault) ? fault : []));

/** An internet host whose answers come from the internet. */
export const isWatched = ({ target, blocked }: HostState): boolean =>
    isInternet(target) && !blocked;

/** Whether it answered one of its last few probes. */
export const isAlive = ({ readings }: HostState): boolean =>
    readings.slice(-CONFIG.downStreak).some(isAnswered);

/** Whether a fault that is not its own keeps it silent. */
export const isHeldOff = (host: HostState): boolean =>
    !isAlive(host) && host.readings.slice(-1).some(isExcused);
