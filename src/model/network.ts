/** What is normal for one host. */
export interface Baseline {
    readonly medianMs: number;
    /** The median absolute deviation. */
    readonly spreadMs: number;
}

/** Baselines outlast the page, so that one opened during a slowdown can see it. */
export interface KnownNetwork {
    /** The addresses of the router and the modem that answered. */
    readonly key: string;
    /** Its public address, if that was read. */
    readonly address?: string;
    /** Whether the name check has succeeded there. */
    readonly namesWorked?: boolean;
    readonly savedMs: number;
    /** By host id. */
    readonly baselines: readonly (readonly [string, Baseline])[];
    /** The user called it normal, however slow it looks. */
    readonly accepted: boolean;
}
