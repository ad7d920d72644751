// Runs in the browser.
import { findPatterns } from "../../src/history/patterns/find-patterns";
import { HistoryReader } from "../../src/history/query/history-reader";
import { withDatabase } from "../../src/history/store/database";

export async function timePatterns() {
    const [recording] = await withDatabase("netwatch:/", (home) =>
        home.getAll("recordings"),
    );
    const startMs = performance.now();
    const { patterns } = await findPatterns(
        await HistoryReader.open({ ...recording, live: null }),
        recording,
        false,
    );
    if (patterns.length !== 3)
        throw new Error("The month's three patterns were not found.");
    return Math.round(performance.now() - startMs);
}
