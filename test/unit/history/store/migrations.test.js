import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { historyJson } from "../../../../src/history/exchange/export-json";
import { HistoryReader } from "../../../../src/history/query/history-reader";
import { withDatabase } from "../../../../src/history/store/database";
import { LOG_LISTS } from "../../../../src/history/store/stored-shapes";
import { layOutDatabase } from "../../../e2e/stored-database.js";
import { stubIndexedDb } from "../../../network/model/browser.js";
import { textOf } from "../memory-history.js";

// Each fixture holds what that release's build stored, and what it exported of that.
const recorded = (version) =>
    JSON.parse(readFileSync(`test/fixtures/recorded-v${version}.json`, "utf8"));

async function exportOf(stored) {
    stubIndexedDb();
    await layOutDatabase(["old", stored]);
    const reader = await HistoryReader.open({ database: "old", live: null });
    expect(reader.warning).toBe(null);
    return JSON.parse(
        await textOf(
            historyJson(reader, { fromMs: 0, toMs: Date.UTC(2030, 0) }),
        ),
    );
}

test.each([1, 2, 3])(
    "what release %i stored exports as it did then",
    async (version) => {
        const { database, exported } = recorded(version);
        const now = await exportOf(database);
        for (const list of ["samples", "summaries", ...LOG_LISTS])
            expect(now[list], list).toMatchObject(exported[list] ?? []);
        expect(now.incidents.filter(({ place }) => !place)).toEqual([]);
    },
);

test("release 3's records each get a store of their own", async () => {
    const { database } = recorded(3);
    await exportOf(database);
    const stored = (store) =>
        withDatabase("old", (opened) => opened.getAll(store));
    expect((await stored("incidents")).map(({ verdict }) => verdict)).toEqual([
        "isp",
        "service",
    ]);
    expect([await stored("days"), await stored("writeOrder")]).toEqual([
        [],
        [database.days[0].entries],
    ]);
});

test("a recording that release 3 imported opens whole", async () => {
    const now = await exportOf(Object.values(recorded(3).imports)[0]);
    const imported = JSON.parse(
        readFileSync("test/fixtures/export-v3.json", "utf8"),
    );
    for (const list of ["samples", "networks", ...LOG_LISTS])
        expect(now[list], list).toMatchObject(
            imported[list].toSorted((a, b) => a.startMs - b.startMs),
        );
});
