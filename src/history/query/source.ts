import type { AppState } from "../../engine/state/app-state";
import { samplesSince } from "../../engine/state/host-state";
import type { Sample } from "../../model/sample";
import type { Series } from "../../model/target";
import { liveLog, type Log } from "../store/log";
import type { RecordedRound } from "../store/recorder";

export interface Range {
    readonly fromMs: number;
    readonly toMs: number;
}

/** Where to read history from. */
export interface Source {
    readonly database: string;
    /** What is still in memory, and may not be stored yet. Null for an import. */
    readonly live: {
        readonly series: readonly Series[];
        readonly rounds: readonly RecordedRound[];
        readonly log: Log;
    } | null;
}

/** While storage works, only the rounds of about this long can be missing from it. */
export const unstoredMs = ({ timing }: AppState): number =>
    20_000 + 2 * timing.intervalMs;

/** The page's memory of the time since `sinceMs`. */
export function liveSource(
    database: string,
    state: AppState,
    sinceMs: number,
): Source {
    const series = state.hosts.map(({ target }) => target);
    return {
        database,
        live: {
            series,
            rounds: roundsSince(state, sinceMs),
            log: liveLog(state),
        },
    };
}

export function roundsSince(state: AppState, sinceMs: number): RecordedRound[] {
    const rounds = new Map<
        number,
        RecordedRound & { samples: Map<string, Sample> }
    >();
    for (const host of state.hosts) {
        for (const sample of samplesSince(host, sinceMs)) {
            const { timeMs, intervalMs } = sample;
            const round = rounds.get(timeMs) ?? {
                timeMs,
                intervalMs,
                samples: new Map(),
                loss: state.losses.get(timeMs),
            };
            rounds.set(timeMs, round);
            round.samples.set(host.target.id, sample);
        }
    }
    return [...rounds.values()].sort((a, b) => a.timeMs - b.timeMs);
}
