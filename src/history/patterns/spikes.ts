// Spikes are read from the samples, since most are too small for an incident.

import { CONFIG } from "../../model/config";
import { sum } from "../../model/figures/statistics";
import type { PeriodicPattern } from "../../model/pattern";
import { HOUR_MS, touches } from "../../model/span";
import { isInternet } from "../../model/target";
import { LOW_DATA } from "../../settings/low-data";
import {
    type Chunk,
    columnOf,
    FIRST_LATENCY_CODE,
    latencyCode,
    latencyOf,
    UNMEASURED,
} from "../store/records";
import { type Beat, findBeat } from "./periodic";

/** What one round showed. The counts are of internet hosts. */
export interface SpikeRound {
    readonly timeMs: number;
    readonly intervalMs: number;
    readonly hosts: number;
    readonly late: number;
    /** Those that were later than a new connection would make them. */
    readonly tooLate: number;
    readonly router: "late" | "on-time" | null;
}

/** Late is this far above the host's median, and this many times as far as its lower quartile is below. */
const LATE = { ms: 50, spreads: 6 };
/** TCP and TLS take up to three round trips, after a lookup. */
const HANDSHAKE = { trips: 3.3, ms: 60 };
/** No server renews its connections more often than this, so longer periods need more than a handshake's delay. */
const RENEWAL_MS = 38_000;
const LONGEST_MS = 6 * HOUR_MS;
/** The checks' own intervals. On a very slow line, a check can hold up a few probes. It also takes a moment itself. */
const OWN = {
    periodsMs: [
        CONFIG.nameCheckMs,
        60_000,
        LOW_DATA.nameCheckMs,
        CONFIG.familyCheckMs,
    ],
    slackMs: 3000,
};
export const MAX_SPIKE_HOSTS = 30;

/** The chunk's rounds in which some host was late. */
export function spikeRounds(chunk: Chunk): SpikeRound[] {
    const { series, offsetsMs, startMs, intervalMs } = chunk;
    const lateness = (index: number): Uint8Array | null => {
        const codes = columnOf(chunk, index);
        const replies = codes
            .filter((code) => code >= FIRST_LATENCY_CODE)
            .sort();
        if (2 * replies.length < codes.length) return null;
        const usualMs = latencyOf(replies[replies.length >> 1] ?? 0);
        const marginMs = Math.max(
            LATE.ms,
            LATE.spreads *
                (usualMs - latencyOf(replies[replies.length >> 2] ?? 0)),
        );
        const late = latencyCode(usualMs + marginMs);
        const tooLate = latencyCode(
            usualMs +
                Math.max(marginMs, HANDSHAKE.trips * usualMs + HANDSHAKE.ms),
        );
        return Uint8Array.from(codes, (code) =>
            code === UNMEASURED
                ? 0
                : code < FIRST_LATENCY_CODE || code > tooLate
                  ? 2
                  : Number(code > late),
        );
    };
    const hosts = series
        .flatMap((one, index) => (isInternet(one) ? index : []))
        .slice(0, MAX_SPIKE_HOSTS)
        .map(lateness)
        .filter((column) => column !== null);
    const gateway = series.findIndex(({ role }) => role === "gateway");
    const router = gateway < 0 ? null : lateness(gateway);

    const rounds: SpikeRound[] = [];
    offsetsMs.forEach((offsetMs, round) => {
        let [late, tooLate] = [0, 0];
        for (const column of hosts) {
            if (column[round]) late++;
            if (column[round] === 2) tooLate++;
        }
        if (late === 0) return;
        // Its probe can fall into the round before or after.
        const routerLate = router
            ?.subarray(Math.max(0, round - 1), round + 2)
            .some(Boolean);
        rounds.push({
            timeMs: startMs + offsetMs,
            intervalMs,
            hosts: hosts.length,
            late,
            tooLate,
            router: router && (routerLate ? "late" : "on-time"),
        });
    });
    return rounds;
}

/** At most one with a short period, and one with a long one. One late host is no spike of the line. */
export function spikePatterns(
    rounds: readonly SpikeRound[],
): PeriodicPattern[] {
    const sure = ({ late, tooLate, router }: SpikeRound): number =>
        router === "late" && tooLate > 0 ? late : tooLate;
    const search = (
        countOf: (round: SpikeRound) => number,
        periodsMs: [number, number],
    ): PeriodicPattern | undefined =>
        // Wide spikes stand out best. A short one meets only a few hosts, whose probes are spread over the round.
        [1 / 3, 1 / 8, 0]
            .map((share) =>
                patternIn(
                    rounds,
                    (round) =>
                        countOf(round) >= Math.max(2, share * round.hosts),
                    periodsMs,
                ),
            )
            // Our own checks hold up only a few probes.
            .map((pattern, index) =>
                pattern && index > 0 && isOwn(pattern) ? undefined : pattern,
            )
            .reduce((wide, any) =>
                wide && 2 * wide.count > (any?.count ?? 0) ? wide : any,
            );
    const short = search(({ late }) => late, [0, RENEWAL_MS]);
    const long = search(sure, [RENEWAL_MS, LONGEST_MS]);
    // Every few beats of the short one would pass for a long one.
    const echo = short && long && touches(short, long);
    return [short, echo ? undefined : long].filter((pattern) => !!pattern);
}

const isOwn = ({ side, periodMs }: PeriodicPattern): boolean =>
    side === "unplaced" &&
    OWN.periodsMs.some(
        (ownMs) => periodMs > ownMs - 500 && periodMs < ownMs + OWN.slackMs,
    );

function patternIn(
    rounds: readonly SpikeRound[],
    counts: (round: SpikeRound) => boolean,
    periodsMs: [number, number],
): PeriodicPattern | undefined {
    const spikes: SpikeRound[][] = [];
    // A spike's edge can meet too few hosts to count, but it is part of its length.
    const edges: SpikeRound[][] = [];
    rounds.forEach((round, index) => {
        if (!counts(round)) return;
        const [before, after] = [rounds[index - 1], rounds[index + 1]].map(
            (other) =>
                other &&
                Math.abs(other.timeMs - round.timeMs) <= 1.5 * round.intervalMs
                    ? other
                    : undefined,
        );
        if (before && counts(before)) spikes.at(-1)?.push(round);
        else {
            spikes.push([round]);
            edges.push(before ? [before] : []);
        }
        if (after && !counts(after)) edges.at(-1)?.push(after);
    });
    // How its start is shared between two rounds times it more finely than either does.
    const timesMs = spikes.map(([first, second = first]) =>
        first && second
            ? first.timeMs +
              ((second.timeMs - first.timeMs) * second.late) /
                  (first.late + second.late)
            : 0,
    );
    const beat = findBeat(timesMs, rounds.at(-1)?.intervalMs ?? 0, periodsMs);
    if (!beat) return undefined;
    const mostly = (isSo: (spike: SpikeRound[]) => boolean): boolean =>
        beat.members.filter((index) =>
            isSo([
                ...(spikes[index] ?? []),
                ...(edges[index] ?? []).filter(({ late }) => late > 1),
            ]),
        ).length >
        0.6 * beat.members.length;
    // The router is asked once a round, so it is cleared only by a spike that lasted a whole one.
    const clears = (spike: SpikeRound[]): boolean =>
        spike.every(({ router }) => router === "on-time") &&
        sum(spike.map(({ late, hosts }) => late / hosts)) > 0.9;
    return {
        ...periodicOf(beat, timesMs),
        trouble: "spike",
        side: mostly((spike) => spike.some(({ router }) => router === "late"))
            ? "home"
            : mostly(clears)
              ? "beyond-router"
              : "unplaced",
    };
}

export const periodicOf = (
    { periodMs, members }: Beat,
    timesMs: readonly number[],
): Omit<PeriodicPattern, "trouble" | "side"> => ({
    type: "periodic",
    periodMs,
    count: members.length,
    startMs: timesMs[members[0] ?? 0] ?? 0,
    endMs: timesMs[members.at(-1) ?? 0] ?? 0,
});
