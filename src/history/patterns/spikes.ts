// Finds the periods of spikes, and their place.

import { CONFIG } from "../../model/config";
import { sum } from "../../model/figures/statistics";
import type { PeriodicPattern } from "../../model/pattern";
import { HOUR_MS, touches } from "../../model/span";
import { LOW_DATA } from "../../settings/low-data";
import { type Beat, findBeat } from "./periodic";
import type { SpikeRound } from "./spike-rounds";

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
