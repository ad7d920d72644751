import { HistoryReader } from "../../../src/history/query/history-reader";
import { EMPTY_LOG } from "../../../src/history/store/log";

/** A reader over rounds in memory. Node has no IndexedDB, so they are all it has. */
export const readerOf = (
    series,
    rounds,
    incidents = [],
    addressChanges = [],
    loadTests = [],
) =>
    HistoryReader.open({
        database: "none",
        live: {
            series,
            rounds,
            log: { ...EMPTY_LOG, incidents, addressChanges, loadTests },
        },
    });

export async function textOf(pieces) {
    let text = "";
    for await (const piece of pieces) text += piece.text;
    return text;
}
