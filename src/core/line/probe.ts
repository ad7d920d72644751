import type { Sample } from "../../model/sample";
import type { Check } from "./check";

/** One request. It is reported at its timeout if it is still waiting, and at its end. */
export interface Probe {
    readonly hostId: string;
    /** Wall-clock time. With the host, it identifies the probe. */
    readonly sentMs: number;
    /** It is void if the device stalled meanwhile, and then says nothing. */
    readonly outcome: "answered" | "refused" | "waiting" | "abandoned" | "void";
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
    /** Whether the device has lately been too busy to measure. */
    readonly busy: boolean;
    readonly probes: readonly Probe[];
    readonly checks: readonly Check[];
    /** The samples taken meanwhile, by host, which a long round would hold back. */
    readonly latest: ReadonlyMap<string, Sample>;
}

export function answerTimeMs(probe: Probe): number | null {
    return probe.outcome === "answered" ? probe.sentMs + probe.elapsedMs : null;
}
