// A queue delays every probe that passes, so neighbours in time are late together.
import type { Fault } from "../../model/fault";
import { countOf } from "../figures";
import type { Burst, Reading, SettledStream } from "../types";
import {
    hostsIn,
    isLate,
    medianExcessMs,
    sentBetween,
    sentMsOf,
    targetsIn,
} from "./reading";
import { isBroad } from "./stream";

/** Bursts are sought in this much time, or in this many probes where those take longer. */
const WINDOW = { ms: 60_000, probes: 90 };
/** Fewer answers on time are a near host slipping through, not the end of the queue. */
const ENDING_ANSWERS = 3;
/** More late answers together than lost packets would make. */
export const LOSS_BURST_PROBES = 8;
/** With a long interval, a queue can come and go before most hosts had their turn. This many will do. */
const ENOUGH_HOSTS = 10;
/** A fault of queueing takes this share of the evidence to keep that it took to find. */
export const HOLD = 0.7;

export const burstWindowMs = ({ stepMs }: SettledStream): number =>
    Math.max(WINDOW.ms, WINDOW.probes * stepMs);

export const answersOn = (path: SettledStream): Reading[] =>
    sentBetween(path.readings, path.horizonMs - burstWindowMs(path)).filter(
        ({ rating }) => rating !== "missing",
    );

/** A burst starts with two late answers in a row. */
export function burstsIn(answers: readonly Reading[], stepMs: number): Burst[] {
    const runs: Reading[][] = [];
    let onTime = Infinity;
    answers.forEach((reading, index) => {
        const next = answers[index + 1];
        if (!isLate(reading)) return void onTime++;
        if (onTime < ENDING_ANSWERS) runs.at(-1)?.push(reading);
        else if (next && isLate(next)) runs.push([reading]);
        else return;
        onTime = 0;
    });
    return runs
        .filter((late) => !isLossBurst(late))
        .map((late) => ({
            late,
            startMs: sentMsOf(late[0]),
            endMs: sentMsOf(late.at(-1)) + stepMs,
        }));
}

/** Packets lost in a row make neighbours late too, but each by its own host's wait. */
const isLossBurst = (late: readonly Reading[]): boolean =>
    late.length <= LOSS_BURST_PROBES &&
    countOf(late, ({ resent }) => resent) * 2 > late.length;

/** Tells the probes that met a burst so, even those of hosts that are not on the shared path. */
export function noteBursts(
    readings: readonly Reading[],
    path: SettledStream,
    bursts: readonly Burst[],
): void {
    const fromMs = path.horizonMs - burstWindowMs(path) / 2;
    for (const reading of sentBetween(readings, fromMs)) {
        const met = ({ startMs, endMs }: Burst): boolean =>
            reading.sentMs >= startMs - path.stepMs && reading.sentMs < endMs;
        reading.burstSize = bursts.find(met)?.late.length ?? 0;
    }
}

/** The time, the hosts and the added delay of some bursts. Null if too few hosts were in them to speak of the line. */
export function extentOf(
    bursts: readonly Burst[],
    path: SettledStream,
): Pick<Fault, "startMs" | "endMs" | "hosts" | "size"> | null {
    const late = bursts.flatMap((burst) => burst.late);
    const count = hostsIn(late).size;
    // A host that is silent all the while says nothing either way.
    const answering = hostsIn(answersOn(path)).size;
    if (count < ENOUGH_HOSTS && !isBroad(count, answering)) return null;
    return {
        startMs: bursts[0]?.startMs ?? 0,
        endMs: Math.round(bursts.at(-1)?.endMs ?? 0),
        hosts: targetsIn(late, path.hosts),
        size: medianExcessMs(late),
    };
}
