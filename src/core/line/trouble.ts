import type { Symptom } from "../../model/incident";
import type { Series } from "../../model/target";

/** Something wrong with some hosts, before anyone is blamed. */
export interface Trouble {
    readonly symptom: Symptom;
    readonly hosts: readonly Series[];
    readonly sinceMs: number;
    readonly untilMs: number;
    /** A share of the probes if lossy, the added milliseconds if slow or unsteady, else 1. */
    readonly size: number;
    /** The line carries something, so this stands in the way, and nobody is blamed. */
    readonly barrier?: "sign-in" | "filter";
}

export interface Span {
    readonly startMs: number;
    readonly endMs: number;
}
