import Papa from "papaparse";
import { expect, test } from "vitest";
import { textCell } from "../../../../src/history/exchange/csv";
import {
    incidentsCsv,
    samplesCsv,
    summaryCsv,
} from "../../../../src/history/exchange/export-csv";
import { ok, round, target, TIMEOUT } from "../../builders.js";
import { readerOf, textOf } from "../memory-history.js";

const hosts = [
    target("a", { name: "São Paulo" }),
    target("b", { name: '=1+1,"x"' }),
];
// European clocks go back at 01:00 UTC on this day.
const CHANGE_MS = Date.UTC(2026, 9, 25, 1);
const rounds = [
    round(CHANGE_MS - 2000, hosts, [ok(12), TIMEOUT]),
    round(CHANGE_MS + 2000, hosts, [ok(30), undefined]),
    round(CHANGE_MS, hosts, [ok(10), undefined]),
];
const csvOf = async (exporter) =>
    textOf(
        exporter(await readerOf(hosts, rounds), {
            fromMs: 0,
            toMs: CHANGE_MS + 9000,
        }),
    );

test("samples are in UTC order, a failure has no latency, and unmeasured time has no row", async () => {
    expect((await csvOf(samplesCsv)).split("\r\n")).toEqual([
        "\ufefftime,target,url,status,latency_ms,network",
        "2026-10-25T00:59:58.000Z,São Paulo,https://a.test/,ok,12.0,Before networks were told apart",
        `2026-10-25T00:59:58.000Z,"'=1+1,""x""",https://b.test/,timeout,,Before networks were told apart`,
        "2026-10-25T01:00:00.000Z,São Paulo,https://a.test/,ok,10.0,Before networks were told apart",
        "2026-10-25T01:00:02.000Z,São Paulo,https://a.test/,ok,30.0,Before networks were told apart",
        "",
    ]);
});

test("the summary has a row per host and bucket, and marks merged ones", async () => {
    const { data } = Papa.parse(await csvOf(summaryCsv), {
        header: true,
        skipEmptyLines: true,
    });
    expect(data).toMatchObject([
        {
            time: "2026-10-25T00:55:00.000Z",
            minutes: "5",
            count: "1",
            median_ms: "12.0",
            approximate: "false",
        },
        { target: `'=1+1,"x"`, failed: "1", min_ms: "", median_ms: "" },
        {
            time: "2026-10-25T01:00:00.000Z",
            count: "2",
            min_ms: "10.0",
            max_ms: "30.0",
            approximate: "true",
        },
    ]);
});

test("no cell can start a formula, even where Excel splits at semicolons", () => {
    expect(["+1", "-1", "@a", " =a", "a;=b", "a-b"].map(textCell)).toEqual([
        "'+1",
        "'-1",
        "'@a",
        "' =a",
        `"a;'=b"`,
        "a-b",
    ]);
});

test("the summary and the incidents carry the loss estimate, and each drop", async () => {
    const lossy = [0, 2000].map((timeMs) =>
        round(timeMs, hosts, [ok(5)], { loss: { trials: 200, lost: 9 } }),
    );
    const drops = [{ startMs: 1000, endMs: 2500 }];
    const incident = {
        ...drops[0],
        downMs: 1500,
        hosts: [],
        evidence: "",
        drops,
        lossPercent: 4.5,
    };
    const reader = await readerOf(hosts, lossy, [incident]);
    const firstRow = async (exporter) =>
        Papa.parse(await textOf(exporter(reader, { fromMs: 0, toMs: 9000 })), {
            header: true,
        }).data[0];
    expect((await firstRow(summaryCsv)).connection_estimated_loss_percent).toBe(
        "4.5",
    );
    expect(await firstRow(incidentsCsv)).toMatchObject({
        drops: "1",
        drop_times: "1970-01-01T00:00:01.000Z/PT1.5S",
        estimated_loss_percent: "4.5",
    });
});
