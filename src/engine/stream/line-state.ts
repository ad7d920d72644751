// Reads the stream once for each batch of probes, and says what is wrong with the line.
import type { Timing } from "../../model/config";
import type { HostState } from "../state/host-state";
import { isInternet } from "../../model/target";
import type { Check } from "../../core/line/check";
import type { NetworkMemory } from "../state/known-networks";
import {
    findDrops,
    MIN_DROP_MS,
    OUTAGE_MS,
    type DropNews,
    type DropSearch,
} from "../detectors/drop";
import { findLoss, FIRST_BACKGROUND, type LossTally } from "../detectors/loss";
import { estimateLoss } from "./loss-estimate";
import { lossTrials, withoutBlindHosts, type Trial } from "./loss-trials";
import { markReadings } from "./ratings";
import { followNames, UNKNOWN_NAMES, type NameService } from "./name-service";
import { findPartialOutage } from "../detectors/partial-outage";
import { answerTimeMs, type ProbeBatch } from "../../core/line/probe";
import { sentBetween, type Reading } from "./reading";
import {
    findDeepQueue,
    findSlow,
    findUnsteady,
    markQueued,
    queueingOf,
    type Burst,
    type Queueing,
} from "./bursts";
import { findDeadConnections, MAX_RECOVERY_MS } from "./recovery";
import { sharedPathOf } from "./shared-path";
import { findSignInPage, unlearnSignInPage } from "../detectors/sign-in-page";
import { findStandingDelay, NO_STANDING_DELAY } from "./standing-delay";
import { streamOf, type Stream } from "./stream";
import type { Span, Trouble } from "../../core/line/trouble";

/** What one look at the stream must know from those before it. */
export interface Line {
    /** When this stretch of measuring began. */
    readonly sinceMs: number;
    readonly readings: Reading[];
    search: DropSearch;
    /** The recent ones, which connections may still be recovering from. */
    drops: Span[];
    /** When checks lately got through while the hosts were silent. */
    lives: Span[];
    names: NameService;
    /** The line's slowness, unsteadiness or loss at the last look. */
    impairment: Trouble | null;
    /** When the last of each ended, since its evidence must not count twice. */
    readonly endedMs: { slow: number; lossy: number };
    /** The share of trials that slow servers spoil on a calm line. */
    background: number;
    talliedUntilMs: number;
    lossPercent: number | null;
}

export interface LineNews {
    readonly stream: Stream;
    /** Drops that are new or still going on, oldest first. */
    readonly drops: readonly Trouble[];
    /** The last of them, if it is still going on. */
    readonly outage: Trouble | null;
    readonly impairment: Trouble | null;
    /** For how long DNS has been down, if it is. */
    readonly dns: Span | null;
    readonly bursts: readonly Burst[];
    readonly lossSuspected: boolean;
    /** When the last impairment ended. */
    readonly soundSinceMs: number;
    readonly lossPercent: number | null;
    /** Part of a slowdown is inferred, not measured against a calm time. */
    readonly standing: boolean;
    /** Nothing before this is in doubt. */
    readonly horizonMs: number;
    /** The trials that have become final since the last look. */
    readonly tally: LossTally | null;
}

/** After a drop, each host has many more probes to mark. */
const HOSTS_A_STEP = 100;

export function startLine(nowMs: number): Line {
    return {
        sinceMs: nowMs,
        readings: [],
        search: { lifeMs: nowMs, openSinceMs: null },
        drops: [],
        lives: [],
        names: UNKNOWN_NAMES,
        impairment: null,
        endedMs: { slow: -Infinity, lossy: -Infinity },
        background: FIRST_BACKGROUND,
        talliedUntilMs: nowMs,
        lossPercent: null,
    };
}

/** Pauses between its passes over the stream. */
export function* readLine(
    line: Line,
    hosts: readonly HostState[],
    timing: Timing,
    { nowMs, checks }: ProbeBatch,
    { accepted, namesWorked }: NetworkMemory,
): Generator<void, LineNews> {
    const stream = streamOf(hosts, line.readings, timing, nowMs);
    noteLives(line, checks, nowMs);
    const { search, troubles, ongoing } = findSilences(line, stream, hosts);
    line.search = search;
    noteDrops(line, troubles, nowMs);
    const dead = findDeadConnections(stream, line.lives);
    if (dead && !line.drops.some(({ endMs }) => endMs > dead.startMs))
        line.drops.push(dead);
    const standing = accepted ? NO_STANDING_DELAY : findStandingDelay(hosts);
    function* mark(): Generator<void> {
        for (const [index, host] of hosts.entries()) {
            if (index % HOSTS_A_STEP === HOSTS_A_STEP - 1) yield;
            const shares = standing.local || isInternet(host.target);
            markReadings(host, line, shares ? standing.delayMs : 0, nowMs);
        }
    }
    yield* mark();
    const { status } = line.names;
    line.names = ongoing
        ? UNKNOWN_NAMES
        : followNames(line.names, checks, line, namesWorked, nowMs);
    if (line.names.status !== status) yield* mark();
    const partial = ongoing ? null : findPartialOutage(stream, line.lives);
    const drops = partial ? [...troubles, partial] : troubles;
    const outage = ongoing || partial ? (drops.at(-1) ?? null) : null;

    yield;
    const horizonMs = Math.min(search.lifeMs, nowMs - timing.timeoutMs);
    const path = sharedPathOf(stream, horizonMs, line.endedMs.lossy);
    yield;
    const queueing = queueingOf(path);
    for (const { readings } of hosts) markQueued(readings, queueing);
    const trials = lossTrials(path);
    yield;
    const found = outage ? null : findImpairment(line, queueing, trials);
    const impairment = found === "suspected" ? null : found;
    // An outage hides an impairment, and does not end it.
    if (!outage) noteImpairment(line, impairment, horizonMs);
    const tally = estimateLoss(line, path, withoutBlindHosts(trials, path));
    return {
        stream,
        drops,
        outage,
        impairment,
        dns: line.names.status === "down" ? line.names.spell : null,
        bursts: queueing.bursts,
        lossSuspected: found === "suspected",
        soundSinceMs: line.endedMs.lossy,
        standing: standing.delayMs > 0,
        horizonMs,
        tally,
        lossPercent: line.lossPercent,
    };
}

/** Whether answers stopped around `timeMs` and soon came again, even if that is not yet called a drop. */
export function wasBrieflySilent({ readings }: Line, timeMs: number): boolean {
    const answersMs = sentBetween(readings, timeMs - OUTAGE_MS).flatMap(
        ({ probe }) => answerTimeMs(probe) ?? [],
    );
    const beforeMs = Math.max(...answersMs.filter((ms) => ms <= timeMs));
    const silenceMs =
        Math.min(...answersMs.filter((ms) => ms > timeMs)) - beforeMs;
    return silenceMs >= MIN_DROP_MS && silenceMs < OUTAGE_MS;
}

/** The line has changed its path, so what was late on the old one no longer counts. */
export function leavePath(line: Line, hosts: readonly HostState[]): void {
    line.impairment = null;
    for (const reading of hosts.flatMap(({ readings }) => readings)) {
        reading.otherPath = true;
        if (reading.probe.outcome === "answered") reading.mark = "unjudged";
    }
}

function findSilences(
    line: Line,
    stream: Stream,
    hosts: readonly HostState[],
): DropNews {
    const signIn = findSignInPage(hosts, stream);
    if (!signIn) return findDrops(stream, line.search, line.lives);
    unlearnSignInPage(hosts);
    // Its start outlasts the probes in memory.
    const known = line.drops.find(({ endMs }) => endMs >= signIn.sinceMs);
    return {
        search: { lifeMs: stream.nowMs, openSinceMs: null },
        troubles: [{ ...signIn, sinceMs: known?.startMs ?? signIn.sinceMs }],
        ongoing: true,
    };
}

function noteLives(line: Line, checks: readonly Check[], nowMs: number): void {
    line.lives = line.lives.filter(
        ({ endMs }) => endMs > nowMs - MAX_RECOVERY_MS,
    );
    for (const { kind, sentMs, endMs } of checks)
        if (kind === "life") line.lives.push({ startMs: sentMs, endMs });
}

function noteDrops(
    line: Line,
    troubles: readonly Trouble[],
    nowMs: number,
): void {
    line.drops = line.drops.filter(
        ({ startMs, endMs }) =>
            endMs > nowMs - 2 * MAX_RECOVERY_MS &&
            !troubles.some(({ sinceMs }) => sinceMs === startMs),
    );
    for (const { symptom, sinceMs, untilMs } of troubles)
        if (symptom === "down")
            line.drops.push({ startMs: sinceMs, endMs: untilMs });
}

function findImpairment(
    { impairment, endedMs, background }: Line,
    queueing: Queueing,
    trials: readonly Trial[],
): Trouble | "suspected" | null {
    const held = impairment?.symptom;
    const slowUntilMs =
        held === "slow" ? (impairment?.untilMs ?? 0) : endedMs.slow;
    return (
        findSlow(queueing, held === "slow") ??
        findDeepQueue(queueing) ??
        findUnsteady(queueing, slowUntilMs, held === "unsteady") ??
        findLoss(
            queueing.path,
            trials.filter(
                ({ reading }) => reading.probe.sentMs > endedMs.lossy,
            ),
            background,
            held === "lossy" ? (impairment?.sinceMs ?? null) : null,
        )
    );
}

function noteImpairment(
    line: Line,
    next: Trouble | null,
    horizonMs: number,
): void {
    const before = line.impairment;
    line.impairment = next;
    if (!before || before.symptom === next?.symptom) return;
    if (before.symptom === "slow") line.endedMs.slow = before.untilMs;
    // The edges of bursts are lone probes too.
    line.endedMs.lossy =
        before.symptom === "lossy" ? before.untilMs : horizonMs;
}
