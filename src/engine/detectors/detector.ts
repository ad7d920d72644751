import type { Fault } from "../../model/fault";
import type { Probe } from "../../model/measurement";
import type { Target } from "../../model/target";
import { isAnswered, sentBetween } from "../stream/reading";
import type {
    HostState,
    RatedStream,
    Reading,
    Stream,
    Suspect,
} from "../types";

/** Nothing is certain yet. It holds back new faults of these hosts that it would explain. */
export interface Suspicion {
    readonly suspected: Fault["hosts"];
}

type Detection = Fault | Suspicion | readonly Fault[] | null;

/** All that a detector knows beside the stream. */
export interface Past {
    /** What it found at the last look. An open fault stays open on weaker evidence than opened it. */
    readonly held: Fault | null;
    /** Whether it found this host at fault then. */
    readonly holds: (host: HostState) => boolean;
    /** What the line, or this host, did before then is accounted for. */
    readonly sinceMs: (host?: HostState) => number;
}

/** Looks for one kind of fault, and knows no other detector. */
export type Detector<Input = RatedStream> = (
    stream: Input,
    past: Past,
) => Detection;

export const targetsOf = (hosts: readonly HostState[]): Target[] =>
    hosts.map(({ target }) => target);

export const suspicionOf = (hosts: readonly HostState[]): Suspicion => ({
    suspected: targetsOf(hosts),
});

/** What all faults have in which hosts do not answer at all. */
export function outageOf(
    hosts: readonly HostState[],
    startMs: number,
    endMs: number,
): Pick<Fault, "symptom" | "hosts" | "startMs" | "endMs" | "size"> {
    return {
        symptom: "down",
        hosts: targetsOf(hosts),
        startMs: Math.round(startMs),
        endMs: Math.round(endMs),
        size: 1,
    };
}

export function dropOf(
    { hosts, noneReached }: Stream,
    startMs: number,
    endMs: number,
): Fault<"drop"> {
    const refused = hosts.every(
        ({ readings }) => readings.at(-1)?.probe.outcome === "refused",
    );
    return {
        ...outageOf(hosts, startMs, endMs),
        kind: "drop",
        outage: true,
        evidence: { watched: hosts.length, noneReached, refused },
    };
}

export function slownessIn({
    standing,
}: Stream): Pick<Fault<"slow">, "kind" | "symptom" | "evidence"> {
    return {
        kind: "slow",
        symptom: "slow",
        evidence: { standing: standing.delayMs > 0 },
    };
}

type Extent = Pick<
    Fault,
    "symptom" | "startMs" | "endMs" | "size" | "tentative"
>;

/** Makes a detector of one that looks at a single host's own probes. */
export const forEachSuspect =
    (
        detect: (
            suspect: Suspect,
            stream: RatedStream,
            held: boolean,
        ) => Extent | null,
    ): Detector =>
    (stream, past) =>
        stream.suspects.flatMap((suspect): Fault | [] => {
            const { host, own } = suspect;
            const found = detect(
                { ...suspect, own: sentBetween(own, past.sinceMs(host)) },
                stream,
                past.holds(host),
            );
            // The others are counted once all hosts' faults are known.
            const evidence = { others: 0, mixed: false };
            return found
                ? {
                      ...found,
                      kind: "service",
                      cause: "service",
                      hosts: [host.target],
                      evidence,
                  }
                : [];
        });

/** The probes that a host has left unanswered in a row, excused or not. */
export const silentRun = ({ readings }: HostState): Reading[] =>
    readings.slice(readings.findLastIndex(isAnswered) + 1);

/** Those of them that met no drop. */
export const failingRun = (host: HostState): Probe[] =>
    silentRun(host).flatMap(({ rating, probe }) =>
        rating === "excused" ? [] : probe,
    );

/** Whether its last two probes went unanswered, excused or not. */
export const isFailing = ({ readings }: HostState): boolean =>
    !readings.slice(-2).some(isAnswered);

export const routeFault = (
    hit: readonly HostState[],
    fine: readonly HostState[],
    found: Extent,
): Fault => ({
    ...found,
    kind: "route",
    cause: "route",
    hosts: targetsOf(hit),
    evidence: { fine: fine.map(({ target }) => target.name) },
});
