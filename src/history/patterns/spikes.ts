// Finds the periods of spikes, and their place.

import { CONFIG } from "../../model/config";
import { sum } from "../../model/figures/statistics";
import type { PeriodicPattern } from "../../model/pattern";
import { clearOf, HOUR_MS, type Span, touches } from "../../model/span";
import { LOW_DATA } from "../../settings/low-data";
import { type Beat, findBeat, likelyBeat } from "./periodic";
import type { SpikeRound } from "./spike-rounds";

/** No server renews its connections more often than this, so longer periods need more than a handshake's delay. */
const RENEWAL_MS = 38_000;
const LONGEST_MS = 6 * HOUR_MS;
/** The checks' own intervals. On a very slow line, a check holds up the probes. It also takes a moment itself. */
const OWN = {
    periodsMs: [
        CONFIG.nameCheckMs,
        60_000,
        LOW_DATA.nameCheckMs,
        CONFIG.familyCheckMs,
    ],
    slackMs: 3000,
};

/** Wide spikes stand out best. A short one meets only a few hosts, whose probes are spread over the round. */
const WIDTHS = [1 / 3, 1 / 8, 0];

type Found = PeriodicPattern & { readonly own: boolean };

export interface Spikes {
    readonly rounds: readonly SpikeRound[];
    /** When our own checks ran, where that is known. The history does not keep it. */
    readonly checks?: readonly Span[];
}

/** At most one with a short period, and one with a long one. One late host is no spike of the line. */
export function spikePatterns(
    spikes: Spikes,
    find = findBeat,
): PeriodicPattern[] {
    const intervalMs = spikes.rounds.at(-1)?.intervalMs ?? 0;
    const sure = ({ late, tooLate, router }: SpikeRound): number =>
        router === "late" && tooLate > 0 ? late : tooLate;
    const search = (
        countOf: (round: SpikeRound) => number,
        periodsMs: [number, number],
    ): Found | undefined =>
        WIDTHS.map((width) =>
            patternIn(
                spikes,
                (round) => countOf(round) >= Math.max(2, width * round.hosts),
                (timesMs) => find(timesMs, intervalMs, periodsMs),
            ),
        ).reduce((wide, any) =>
            wide && 2 * wide.count > (any?.count ?? 0) ? wide : any,
        );
    const short = search(({ late }) => late, [0, RENEWAL_MS]);
    const long = search(sure, [RENEWAL_MS, LONGEST_MS]);
    // Every few beats of the short one would pass for a long one.
    const echo = short && long && touches(short, long);
    return [short, echo ? undefined : long]
        .filter((found) => !!found)
        .flatMap(({ own, ...pattern }) => (own ? [] : pattern));
}

/** Whether the full search, which can take seconds, could find anything. */
export const mayRepeat = (spikes: Spikes): boolean =>
    spikePatterns(spikes, likelyBeat).length > 0;

const hasOwnPace = ({ periodMs }: Beat): boolean =>
    OWN.periodsMs.some(
        (ownMs) => periodMs > ownMs - 500 && periodMs < ownMs + OWN.slackMs,
    );

function patternIn(
    { rounds, checks }: Spikes,
    counts: (round: SpikeRound) => boolean,
    beatOf: (timesMs: readonly number[]) => Beat | null,
): Found | undefined {
    const neighbour = (index: number, step: number): SpikeRound[] => {
        const [round, other] = [rounds[index], rounds[index + step]];
        const apartMs = Math.abs((other?.timeMs ?? 0) - (round?.timeMs ?? 0));
        return other && apartMs <= 1.5 * other.intervalMs ? [other] : [];
    };
    const spikes: number[][] = [];
    rounds.forEach((round, index) => {
        if (!counts(round)) return;
        if (!neighbour(index, -1).some(counts)) spikes.push([]);
        spikes.at(-1)?.push(index);
    });
    // How its start is shared between two rounds times it more finely than either does.
    const timesMs = spikes.map((spike) => {
        const [first, second = first] = spike.map((index) => rounds[index]);
        if (!first || !second) return 0;
        const share = second.late / (first.late + second.late);
        return first.timeMs + share * (second.timeMs - first.timeMs);
    });
    // A spike's edges can meet too few hosts to count, but they are part of its length.
    const withEdges = (spike: number[] = []): SpikeRound[] =>
        [
            ...neighbour(spike[0] ?? 0, -1),
            ...spike.flatMap((index) => rounds[index] ?? []),
            ...neighbour(spike.at(-1) ?? 0, 1),
        ].filter(({ late }) => late > 1);
    const beat = beatOf(timesMs);
    if (!beat) return undefined;
    const mostly = (isSo: (spike: SpikeRound[]) => boolean): boolean =>
        beat.members.filter((index) => isSo(withEdges(spikes[index]))).length >
        0.6 * beat.members.length;
    // The router is asked once a round, so it is cleared only by a spike that lasted a whole one.
    const clears = (spike: SpikeRound[]): boolean =>
        spike.every(({ router }) => router === "on-time") &&
        sum(spike.map(({ late, hosts }) => late / hosts)) > 0.9;
    const atHome = mostly((spike) =>
        spike.some(({ router }) => router === "late"),
    );
    const side = atHome
        ? "home"
        : mostly(clears)
          ? "beyond-router"
          : "unplaced";
    const metCheck = ({ timeMs, intervalMs }: SpikeRound): boolean =>
        !clearOf(checks ?? [], timeMs, intervalMs);
    const own =
        hasOwnPace(beat) &&
        !atHome &&
        (checks
            ? mostly((spike) => spike.some(metCheck))
            : side === "unplaced");
    return { ...periodicOf(beat, timesMs), trouble: "spike", side, own };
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
