import { sum } from "../../model/figures/statistics";
import { DAY_MS, HOUR_MS } from "../../model/span";
import type { Database } from "./database";
import { floorTo } from "./records";
import { isDigest, isWriteOrder, LOG_LISTS } from "./stored-shapes";
import { expiredKeys, keyOf, type Entry } from "./write-order";

export const SAMPLE_DAYS = 7;
export const SUMMARY_DAYS = 400;
/** Small transactions let writes and reads slip in between. */
const BATCH = 100;
/** The latest digests may have grown since they were entered. */
const GROWING = 3;

export async function prune(database: Database, nowMs: number): Promise<void> {
    const entries = await updateWriteOrder(database);
    const samples = expiredKeys(entries, SAMPLE_DAYS * DAY_MS, nowMs);
    const summaries = expiredKeys(entries, SUMMARY_DAYS * DAY_MS, nowMs);
    for (const [store, expired] of [
        ["chunks", samples],
        ["digests", summaries],
    ] as const) {
        const keys = (await database.getAllKeys(store)).filter((key) =>
            expired.has(keyOf(key)),
        );
        while (keys.length > 0) {
            const transaction = database.transaction(store, "readwrite");
            await Promise.all([
                ...keys
                    .splice(0, BATCH)
                    .map((key) => transaction.store.delete(key)),
                transaction.done,
            ]);
        }
    }

    // What happened in an hour goes with the last of its summaries.
    const keptHoursMs = new Set(
        entries.flatMap((entry) =>
            summaries.has(keyOf(entry)) ? [] : entry[0],
        ),
    );
    for (const entry of entries) {
        const [startMs] = entry;
        if (keptHoursMs.has(startMs)) continue;
        await database.delete("days", [floorTo(startMs, DAY_MS), ""]);
        const hour = IDBKeyRange.bound(startMs, startMs + HOUR_MS);
        for (const list of LOG_LISTS)
            for (const id of await database.getAllKeysFromIndex(
                list,
                "endMs",
                hour,
            )) {
                await database.delete(list, id);
                await database.delete("remarks", id);
            }
    }
}

/** The digests in the order in which they were first seen. */
async function updateWriteOrder(database: Database): Promise<Entry[]> {
    const stored = await database.get("writeOrder", "digests");
    const keys = await database.getAllKeys("digests");
    const present = new Set(keys.map(keyOf));
    const known = (isWriteOrder(stored) ? stored : []).filter((entry) =>
        present.has(keyOf(entry)),
    );
    const entered = new Set(known.map(keyOf));
    const entries = known.slice(0, -GROWING);
    const unread = [
        ...known.slice(-GROWING),
        ...keys.filter((key) => !entered.has(keyOf(key))),
    ];
    while (unread.length > 0) {
        const { store } = database.transaction("digests");
        const digests = await Promise.all(
            unread
                .splice(0, BATCH)
                .map(([startMs, runId = ""]) => store.get([startMs, runId])),
        );
        for (const digest of digests) {
            if (!digest) continue;
            const measuredMs = isDigest({ ...digest })
                ? sum([...digest.rounds]) * digest.intervalMs
                : 0;
            entries.push([
                digest.startMs,
                digest.runId,
                Math.min(HOUR_MS, measuredMs),
            ]);
        }
    }
    // Pruning must go on while storage is full.
    await database.put("writeOrder", entries, "digests").catch(() => undefined);
    return entries;
}
