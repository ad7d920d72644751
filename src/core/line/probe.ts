import type { Sample } from "../sample";

/** One request. It is reported at its timeout if it is still waiting, and at its end. */
export interface Probe {
    readonly hostId: string;
    /** Wall-clock time. With the host, it identifies the probe. */
    readonly sentMs: number;
    readonly outcome: "answered" | "refused" | "waiting" | "abandoned";
    /** From sending to the outcome, a new connection included. */
    readonly elapsedMs: number;
    /** After a long pause, it seems to have paid for a new connection. It was repeated. */
    readonly setUp?: boolean;
}

/** What became known since the last batch. Batches keep coming while measuring goes on. */
export interface ProbeBatch {
    readonly nowMs: number;
    /** Whether the browser believed that it had a network. */
    readonly online: boolean;
    readonly probes: readonly Probe[];
    /** The samples taken meanwhile, by host, which a long round would hold back. */
    readonly latest: ReadonlyMap<string, Sample>;
}

export function answerTimeMs(probe: Probe): number | null {
    return probe.outcome === "answered" ? probe.sentMs + probe.elapsedMs : null;
}
