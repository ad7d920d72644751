import type { Fault } from "../../model/fault";
import type { Span } from "../../model/span";
import { isAnswered, isExcused, isRefused, targetsOf } from "../stream/reading";
import type { HostState, RatedStream, Reading, Stream } from "../types";

type Hosts = readonly HostState[];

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

export const suspicionOf = (hosts: Hosts): Suspicion => ({
    suspected: targetsOf(hosts),
});

export type Extent = Span & Pick<Fault, "symptom" | "size" | "tentative">;

export const spanOf = (startMs: number, endMs: number): Span => ({
    startMs: Math.round(startMs),
    endMs: Math.round(endMs),
});

/** What all faults have in which hosts do not answer at all. */
export const outageOf = (
    hosts: Hosts,
    startMs: number,
    endMs: number,
): Extent & Pick<Fault, "hosts"> => ({
    ...spanOf(startMs, endMs),
    symptom: "down",
    hosts: targetsOf(hosts),
    size: 1,
});

export function dropOf(stream: Stream, startMs: number, endMs: number): Fault {
    const { hosts, noneReached } = stream;
    const refused = hosts.every((one) =>
        one.readings.slice(-1).some(isRefused),
    );
    return {
        ...outageOf(hosts, startMs, endMs),
        kind: "drop",
        outage: true,
        evidence: { watched: hosts.length, noneReached, refused },
    };
}

export const slownessOf = (
    stream: Stream,
    extent: Span & Pick<Fault, "hosts" | "size">,
): Fault => ({
    ...extent,
    kind: "slow",
    symptom: "slow",
    evidence: { standing: stream.standing.delayMs > 0 },
});

/** The probes that a host has left unanswered in a row, excused or not. */
export const silentRun = ({ readings }: HostState): Reading[] =>
    readings.slice(readings.findLastIndex(isAnswered) + 1);

/** Those of them that met no drop. */
export const failingRun = (host: HostState): Reading[] =>
    silentRun(host).filter((reading) => !isExcused(reading));
