import { CONFIG } from "../../model/config";
import type { Fault } from "../../model/fault";
import type { Check } from "../../model/measurement";
import type { Span } from "../../model/span";
import { mostOf } from "../figures";
import type { HostState, KnownFault, LineState, Stream } from "../types";
import { answerMs, blurs, isAnswered, sentBetween } from "./reading";
import { findDeadConnections, MAX_RECOVERY_MS } from "./recovery";

/** A shorter silence is within the noise of the probes' spacing. */
export const MIN_DROP_MS = 900;
/** A shorter silence may be a queue filling, which shows only once answers come. */
export const OUTAGE_MS = 3000;

/** Connections that seem to die again this soon are requests that keep failing, which must not be excused. */
const DIES_AGAIN_MS = 60_000;

const answersFrom = ({ readings }: LineState, fromMs: number): number[] =>
    sentBetween(readings, fromMs).filter(isAnswered).map(answerMs);

/** When the latest drop ended. */
export const lastDropMs = ({ drops }: LineState): number =>
    mostOf(drops, ({ endMs }) => endMs);

/** This host's answers came from a blocker, so they were no signs of life. */
export function disregard(line: LineState, host: HostState): void {
    line.readings = line.readings.filter((one) => one.host !== host);
    const lastMs = Math.max(line.sinceMs, ...answersFrom(line, -Infinity));
    line.lifeMs = Math.min(line.lifeMs, lastMs);
}

export function noteChecks(
    { line, nowMs }: Stream,
    checks: readonly Check[],
): void {
    line.lives = line.lives
        .filter(({ endMs }) => endMs > nowMs - MAX_RECOVERY_MS)
        .concat(checks.filter(({ kind }) => kind === "life"));
    for (const check of checks) {
        if (check.kind === "hang") line.hung = check;
        if (check.kind === "return") line.returnedMs = check.endMs;
        if (check.kind === "no-return") line.missedMs = check.endMs;
    }
}

/** Keeps the times that spoil the probes which met them: the cuts, and the death of all connections. */
export function noteDrops(stream: Stream, cuts: readonly Fault[]): void {
    const { line, nowMs } = stream;
    const isRecent = ({ endMs }: Span): boolean =>
        endMs > nowMs - 2 * MAX_RECOVERY_MS;
    line.recoveries = line.recoveries.filter(isRecent);
    line.drops = line.drops
        .filter(isRecent)
        .filter(({ startMs }) => !cuts.some((cut) => cut.startMs === startMs));
    for (const { symptom, startMs, endMs } of cuts)
        if (symptom === "down") line.drops.push({ startMs, endMs });
    const dead = findDeadConnections(stream);
    if (!dead || lastDropMs(line) > dead.startMs) return;
    if (dead.startMs - line.diedMs > DIES_AGAIN_MS) line.drops.push(dead);
    line.diedMs = dead.endMs;
}

/** A few stragglers can hide the start of a drop. Once no host answers any more, it is followed as one. */
function noteSilence({ line, hosts, nowMs }: Stream, outage: Fault): void {
    const answersMs = answersFrom(line, outage.startMs - CONFIG.lingerMs);
    const lifeMs = Math.max(line.lifeMs, ...answersMs);
    const all = outage.hosts.length === hosts.length;
    if (line.cutSinceMs === null && all && nowMs - lifeMs >= MIN_DROP_MS)
        [line.lifeMs, line.cutSinceMs] = [lifeMs, outage.startMs];
}

/** Keeps the faults, and what follows from them for the probes to come. `claimed` names the detectors that still see theirs. */
export function noteFaults(
    stream: Stream,
    faults: KnownFault[],
    claimed: readonly string[],
): void {
    const { line, hosts } = stream;
    for (const { fault, open, detector } of line.faults)
        if (
            open &&
            !claimed.includes(detector) &&
            fault.symptom === "down" &&
            fault.kind !== "service" &&
            fault.kind !== "dns" &&
            faults.some((one) => one.fault === fault && !one.open)
        )
            line.recoveries.push(fault);
    line.faults = faults;
    for (const { fault, open, detector } of faults) {
        if (open && detector === "partial-outage" && fault.kind === "drop")
            noteSilence(stream, fault);
        // No baseline may learn what answers in a host's place.
        if (open && fault.finding === "intercepted")
            for (const host of hosts) host.blockMs = [];
    }
}

/** Whether answers stopped around `timeMs` and soon came again, even if that is not yet called a drop. */
export function wasBrieflySilent(line: LineState, timeMs: number): boolean {
    const answersMs = answersFrom(line, timeMs - OUTAGE_MS);
    const beforeMs = Math.max(...answersMs.filter((ms) => ms <= timeMs));
    const silenceMs =
        Math.min(...answersMs.filter((ms) => ms > timeMs)) - beforeMs;
    return silenceMs >= MIN_DROP_MS && silenceMs < OUTAGE_MS;
}

/** The line has changed its path, so what was late on the old one no longer counts. */
export function leavePath(line: LineState, hosts: readonly HostState[]): void {
    line.faults = line.faults.filter(({ fault }) => !blurs(fault));
    for (const reading of hosts.flatMap(({ readings }) => readings)) {
        reading.otherPath = true;
        if (isAnswered(reading)) reading.rating = "unjudged";
    }
}
