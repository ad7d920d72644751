// A queue delays every probe that passes, so neighbours in time are late together.
import { median, sum } from "../../model/figures/statistics";
import { MOST_TRIPS, slowMarginMs, usualMs } from "./baseline";
import { hostsIn, sentBetween, type Reading } from "./reading";
import type { SharedPath } from "./shared-path";
import { isBroad } from "./stream";
import type { Span, Trouble } from "../../core/line/trouble";

/** A stretch in which nearly every answer was late. */
export interface Burst extends Span {
    readonly late: readonly Reading[];
}

/** The last minute's answers, or more where probes are few, and the bursts among them. */
export interface Queueing {
    readonly path: SharedPath;
    readonly answers: readonly Reading[];
    readonly bursts: readonly Burst[];
}

const WINDOW_MS = 60_000;
const WINDOW_PROBES = 90;
const SLOW_MS = 20_000;
const SLOW_PROBES = 12;
const SLOW_SHARE = 0.75;
/** A queue this deep breaks a call at once, so it need not last. */
const DEEP = { excessMs: 800, forMs: 3000, probes: 5, lingerMs: 4000 };
/** More late answers together than lost packets would make. */
export const LOSS_BURST_PROBES = 8;
const UNSTEADY_EXCESS_MS = 100;
/** A verdict takes this share of the evidence to keep that it took to reach. */
const HOLD = 0.7;

const isLate = ({ mark }: Reading): boolean => mark === "late";
const excessOf = (readings: readonly Reading[]): number =>
    median(readings.map(({ excessMs }) => excessMs)) ?? 0;
const windowMs = ({ stepMs }: SharedPath): number =>
    Math.max(WINDOW_MS, WINDOW_PROBES * stepMs);

export function queueingOf(path: SharedPath): Queueing {
    const answers = sentBetween(
        path.readings,
        path.horizonMs - windowMs(path),
    ).filter(({ mark }) => mark !== "missing");
    return { path, answers, bursts: burstsIn(answers, path.stepMs) };
}

/** Marks the probes that met a burst, even those of hosts that are not on the shared path. */
export function markQueued(
    readings: readonly Reading[],
    { path, bursts }: Queueing,
): void {
    for (const reading of sentBetween(
        readings,
        path.horizonMs - windowMs(path) / 2,
    )) {
        const { sentMs } = reading.probe;
        reading.burstSize =
            bursts.find(
                ({ startMs, endMs }) =>
                    sentMs >= startMs - path.stepMs && sentMs < endMs,
            )?.late.length ?? 0;
    }
}

/** A burst starts with two late answers in a row, and ends before three on time. */
function burstsIn(answers: readonly Reading[], stepMs: number): Burst[] {
    const runs: Reading[][] = [];
    let onTime = Infinity;
    answers.forEach((reading, index) => {
        const next = answers[index + 1];
        if (!isLate(reading)) return void onTime++;
        if (onTime < 3) runs.at(-1)?.push(reading);
        else if (next && isLate(next)) runs.push([reading]);
        else return;
        onTime = 0;
    });
    return runs
        .filter((late) => !isLossBurst(late))
        .map((late) => ({
            late,
            startMs: late[0]?.probe.sentMs ?? 0,
            endMs: (late.at(-1)?.probe.sentMs ?? 0) + stepMs,
        }));
}

/** Packets lost in a row make neighbours late too, but each by its own host's wait. */
function isLossBurst(late: readonly Reading[]): boolean {
    const resent = late.filter((reading) => reading.resent).length;
    return late.length <= LOSS_BURST_PROBES && resent * 2 > late.length;
}

/** Answers keep arriving, and all are later. */
export function findSlow(
    { path, answers, bursts }: Queueing,
    held: boolean,
): Trouble | null {
    const fromMs =
        path.horizonMs - Math.max(SLOW_MS, SLOW_PROBES * path.stepMs);
    const recent = sentBetween(answers, fromMs);
    const late = recent.filter(isLate);
    const lasting = bursts.filter(({ endMs }) => endMs > fromMs);
    const marginMs = median(
        path.hosts.flatMap(({ learner: { baseline } }) =>
            baseline ? slowMarginMs(baseline) : [],
        ),
    );
    const hold = held ? HOLD : 1;
    const longEnough =
        sum(lasting.map(lengthMs)) >= 0.7 * hold * (path.horizonMs - fromMs);
    return longEnough &&
        late.length >= SLOW_SHARE * hold * recent.length &&
        excessOf(late) >= (marginMs ?? Infinity) * hold
        ? troubleOf("slow", lasting, path)
        : null;
}

/** The same for a few seconds only, but by most of a second or more. */
export function findDeepQueue({ path, bursts }: Queueing): Trouble | null {
    // By satellite, hosts that renew their connections together are just as late.
    const nearestMs = Math.min(
        ...path.hosts.map(({ learner }) => usualMs(learner) ?? 0),
    );
    const leastMs = Math.max(DEEP.excessMs, (MOST_TRIPS - 1) * nearestMs);
    const deep = bursts.filter(
        (burst) =>
            burst.endMs > path.horizonMs - DEEP.lingerMs &&
            lengthMs(burst) >= DEEP.forMs &&
            burst.late.length >= DEEP.probes &&
            excessOf(burst.late) >= leastMs,
    );
    return troubleOf("slow", deep, path);
}

/** Bursts keep coming back. Those before `afterMs` belong to a slowdown that has ended. */
export function findUnsteady(
    queueing: Queueing,
    afterMs: number,
    held: boolean,
): Trouble | null {
    const { path, answers } = queueing;
    const bursts = queueing.bursts.filter(
        ({ startMs, late }) =>
            startMs > afterMs && excessOf(late) >= UNSTEADY_EXCESS_MS,
    );
    // One or two bursts are not a pattern, unless they are both long.
    const sizes = bursts.map(({ late }) => late.length).sort((a, b) => b - a);
    const shareAfter = (skipped: number): number =>
        (sum(sizes.slice(skipped)) * path.stepMs) /
        windowMs(path) /
        (held ? HOLD : 1);
    if (shareAfter(1) < 0.14 && shareAfter(2) < 0.05) return null;

    const pausesMs = bursts.map(
        ({ startMs }, index) => startMs - (bursts[index - 1]?.endMs ?? startMs),
    );
    const quietMs = path.horizonMs - (bursts.at(-1)?.endMs ?? 0);
    if (quietMs > Math.max(10_000, 1.5 * Math.max(...pausesMs))) return null;
    const during = sentBetween(answers, bursts[0]?.startMs ?? 0);
    return areClustered(during) ? troubleOf("unsteady", bursts, path) : null;
}

/** Lost packets fall side by side too, but only as often as chance has it. */
function areClustered(answers: readonly Reading[]): boolean {
    const after = (late: boolean): number => {
        const followers = answers
            .slice(1)
            .filter((_, index) => isLate(answers[index] as Reading) === late);
        return followers.filter(isLate).length / followers.length;
    };
    return (
        after(true) - after(false) >=
        Math.max(0.3, 4 / Math.sqrt(answers.length))
    );
}

function lengthMs({ startMs, endMs }: Span): number {
    return endMs - startMs;
}

function troubleOf(
    symptom: "slow" | "unsteady",
    bursts: readonly Burst[],
    path: SharedPath,
): Trouble | null {
    const late = bursts.flatMap((burst) => burst.late);
    const ids = hostsIn(late);
    // With a long interval, a queue can come and go before most hosts had their turn.
    if (ids.size < 10 && !isBroad(ids.size, path.hosts.length)) return null;
    return {
        symptom,
        hosts: path.hosts
            .map(({ target }) => target)
            .filter(({ id }) => ids.has(id)),
        sinceMs: bursts[0]?.startMs ?? 0,
        untilMs: Math.round(bursts.at(-1)?.endMs ?? 0),
        size: excessOf(late),
    };
}
