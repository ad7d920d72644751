import { CONFIG } from "../../model/config";
import type { Cause } from "../../model/incident";
import type { TimedSample } from "../../model/sample";
import { createPace } from "../pace";
import { startingIn, withDatabase } from "./database";
import { logOf, type Log } from "./log";
import {
    BUCKET_MS,
    columnOf,
    isChunk,
    isIncident,
    sampleOf,
    type Chunk,
} from "./records";
import { withRemarks } from "./remarks";

/** The stored samples of the live window, by target id, in time order. */
export async function loadWindow(
    name: string,
    nowMs: number,
): Promise<Map<string, TimedSample[]>> {
    const fromMs = nowMs - CONFIG.windowMs;
    const chunks = await withDatabase(name, (database) =>
        database.getAll("chunks", startingIn(fromMs - BUCKET_MS, nowMs)),
    );
    const columns = new Map<string, [Chunk, Uint16Array][]>();
    for (const chunk of chunks.filter(isChunk))
        chunk.series.forEach(({ id }, index) =>
            columns.set(id, [
                ...(columns.get(id) ?? []),
                [chunk, columnOf(chunk, index)],
            ]),
        );
    const pace = createPace();
    const window = new Map<string, TimedSample[]>();
    for (const [id, own] of columns) {
        const samples: TimedSample[] = [];
        for (const [{ startMs, intervalMs, offsetsMs }, codes] of own)
            codes.forEach((code, round) => {
                const timeMs = startMs + (offsetsMs[round] ?? 0);
                const sample = sampleOf(code);
                if (sample && timeMs >= fromMs && timeMs <= nowMs)
                    samples.push({ timeMs, intervalMs, ...sample });
            });
        window.set(
            id,
            samples.sort((a, b) => a.timeMs - b.timeMs),
        );
        // A long list would make one long task. A hidden page's timers are throttled.
        if (!document.hidden) await pace();
    }
    return window;
}

/** The latest `count` records of the log, or of its incidents with one cause. */
export async function loadLog(
    name: string,
    count: number,
    cause?: Cause,
): Promise<Log> {
    return withDatabase(name, async (database) => {
        const { store } = database.transaction("incidents");
        const keys = await store.index("endMs").getAllKeys();
        const found: unknown[] = [];
        while (keys.length > 0 && found.length < count) {
            const records = await Promise.all(
                keys.splice(-count).map((key) => store.get(key)),
            );
            found.unshift(
                ...records.filter(
                    (record) =>
                        !cause ||
                        (isIncident(record) && record.verdict === cause),
                ),
            );
        }
        return withRemarks(database, logOf(found.slice(-count)));
    });
}
