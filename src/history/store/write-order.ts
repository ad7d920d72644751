// The clock can be wrong by years either way, so it cannot say how old a record is.
// Time that was measured after the record was written has passed for certain.
import { HOUR_MS } from "../../model/span";

/** One digest, and with it its chunks: its start, its run and how much time it measured. */
export type Entry = readonly [
    startMs: number,
    runId: string,
    measuredMs: number,
];

export const keyOf = ([startMs, runId]: readonly [
    number,
    ...unknown[],
]): string => `${Math.floor(startMs / HOUR_MS)} ${String(runId)}`;

/** The keys of those that are older than `keptMs` both by the time measured since and by the clock. */
export function expiredKeys(
    entries: readonly Entry[],
    keptMs: number,
    nowMs: number,
): Set<string> {
    const expired = new Set<string>();
    let sinceMs = 0;
    for (const entry of entries.toReversed()) {
        const [startMs, , measuredMs] = entry;
        if (sinceMs >= keptMs && Math.abs(nowMs - startMs) > keptMs + HOUR_MS)
            expired.add(keyOf(entry));
        sinceMs += measuredMs;
    }
    return expired;
}
