/** What the worker learned beside the probes, between `sentMs` and `endMs`. */
export type Check = { readonly sentMs: number; readonly endMs: number } & (
    | { readonly kind: "name"; readonly outcome: NameOutcome }
    | { readonly kind: "address"; readonly address: string }
    /** The hosts were silent, and yet a check got through. */
    | { readonly kind: "life" }
);

export type NameOutcome =
    /** A new name was found and reached. */
    | "resolved"
    /** That is taking long. Another outcome follows. */
    | "waiting"
    /** The check's own name failed, and other operators' names did not. */
    | "operator-down"
    /** Other operators' names failed too. */
    | "failed"
    /** It failed, and nothing could confirm or refute that. */
    | "unclear";

/** Whom the checks contact. One that is off has no address. */
export interface CheckPlan {
    readonly nameCheckUrl?: string;
    /** The time between two name checks, if not the usual. */
    readonly nameCheckMs?: number;
    readonly addressUrl?: string;
}
