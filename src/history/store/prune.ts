import { startingIn, type Database } from "./database";
import { BUCKET_MS, DAY_MS, HOUR_MS } from "./records";

export const SAMPLE_DAYS = 7;
export const SUMMARY_DAYS = 400;
/** Small transactions let writes and reads slip in between. */
const BATCH = 100;

export async function prune(database: Database, nowMs: number): Promise<void> {
    const summariesFromMs = nowMs - SUMMARY_DAYS * DAY_MS;
    const limits = [
        ["chunks", nowMs - SAMPLE_DAYS * DAY_MS - BUCKET_MS],
        ["digests", summariesFromMs - HOUR_MS],
        ["days", summariesFromMs],
    ] as const;
    for (const [store, beforeMs] of limits) {
        for (;;) {
            const keys = await database.getAllKeys(
                store,
                startingIn(-Infinity, beforeMs),
                BATCH,
            );
            if (keys.length === 0) break;
            await database.delete(store, IDBKeyRange.upperBound(keys.at(-1)));
        }
    }
    const old = await database.getAllKeysFromIndex(
        "incidents",
        "endMs",
        IDBKeyRange.upperBound(summariesFromMs),
    );
    for (const id of old) await database.delete("incidents", id);
}
