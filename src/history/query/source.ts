import type { Network } from "../../model/network";
import { type Round, roundsSince } from "../../model/sample";
import type { Span } from "../../model/span";
import type { Status } from "../../model/status";
import type { Series } from "../../model/target";
import { liveLog, type Log } from "../store/log";

export interface Range {
    readonly fromMs: number;
    readonly toMs: number;
}

export const spanOf = ({ fromMs, toMs }: Range): Span => ({
    startMs: fromMs,
    endMs: toMs,
});

/** Where to read history from. */
export interface Source {
    readonly database: string;
    /** What is still in memory, and may not be stored yet. Null for an import. */
    readonly live: {
        readonly series: readonly Series[];
        readonly rounds: readonly Round[];
        readonly log: Log;
        readonly networks?: readonly Network[];
    } | null;
    /** Only what was measured on this one. */
    readonly network?: string;
}

export interface Scope {
    readonly source: Source;
    readonly range: Range;
}

/** While storage works, only the rounds of about this long can be missing from it. */
export const unstoredMs = ({ plan }: Status): number =>
    20_000 + 2 * plan.intervalMs;

export const seriesOf = ({ hosts }: Status): Series[] =>
    hosts.map(({ target }) => target);

/** The page's memory of the time since `sinceMs`. */
export function liveSource(
    database: string,
    status: Status,
    sinceMs: number,
): Source {
    return {
        database,
        live: {
            series: seriesOf(status),
            rounds: roundsSince(status.rounds, sinceMs),
            log: liveLog(status),
            networks: status.networks,
        },
    };
}
