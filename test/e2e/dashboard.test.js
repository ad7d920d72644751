import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { networkLines } from "../../src/outputs/network-lines";
import { loadTest } from "../unit/builders.js";
import {
    composeFlags,
    startInfluxDb,
    startVictoriaMetrics,
} from "./metrics-servers.js";
import { simulatedStep } from "./simulated-site.js";

const nowMs = Math.floor(Date.now() / 30_000) * 30_000;

/** VictoriaMetrics shows what it has taken only after a moment. */
const untilStored = (server, measurement, count) =>
    expect
        .poll(async () => (await server.points(measurement)).length, {
            timeout: 30_000,
        })
        .toBe(count);

test("the dashboard's queries put the worst site first, and a batch sent twice counts once", async () => {
    const server = await startVictoriaMetrics(composeFlags());
    // Of the last hour's 120 steps: the first that is sent, the last, and those that were down.
    const sites = {
        calm: [0, 118, 0],
        dropped: [0, 118, 12],
        silent: [0, 59, 0],
        "gone since yesterday": [-3000, -2990, 0],
    };
    let body = "";
    for (const [site, [first, last, down]] of Object.entries(sites))
        for (let step = first; step <= last; step++)
            body += simulatedStep(site, nowMs - 3_600_000 + 30_000 * step, {
                names: ["a", "b"],
                down: step >= 20 && step < 20 + down,
            });
    const tests = [
        loadTest(nowMs - 600_000, 40, 19),
        loadTest(nowMs - 300_000, 5, 1, { place: "wifi" }),
    ];
    const networks = [{ id: "network-1", name: "Home", addresses: [], tests }];
    body += networkLines(
        "calm",
        { networks, plan: { speeds: { downloadMbps: 100, uploadMbps: 20 } } },
        [],
        { startMs: 0, endMs: nowMs },
    ).join("");
    await server.write(body);
    await untilStored(server, "netwatch_target", 2 * 309);
    await untilStored(server, "netwatch_connection", 309);
    await server.write(body);
    await server.flush();

    const endS = nowMs / 1000 - 1;
    const { panels } = JSON.parse(
        readFileSync("deploy/metrics/dashboard.json", "utf8"),
    );
    const results = {};
    for (const { id, targets } of panels)
        for (const { refId, expr, instant } of targets) {
            const query = expr
                .replaceAll("$__range_s", 3600)
                .replaceAll("$__range", "1h")
                .replaceAll("$__interval", "1m");
            const found = await (instant
                ? server.query("query", { query, time: endS })
                : server.query("query_range", {
                      query,
                      start: endS - 3600,
                      end: endS,
                      step: 60,
                  }));
            expect(found.length, expr).toBeGreaterThan(0);
            results[id + refId] = found.map(({ metric, value, values }) => [
                [metric.site, metric.target].filter(Boolean).join("/"),
                Math.round(
                    10 *
                        (value?.[1] ??
                            Math.max(...values.map(([, one]) => one))),
                ) / 10,
            ]);
        }
    // Silent for 1,829 s less the 180 allowed, beside 1,800 s measured. Down for 360 of 3,570 s.
    expect(results["1A"]).toEqual([
        ["gone since yesterday", 100],
        ["silent", 47.8],
        ["dropped", 10.1],
        ["calm", 0],
    ]);
    expect(results["6A"]).toEqual([["calm", 40]]);
    const of = (key) => Object.fromEntries(results[key]);
    expect(of("1B").calm).toBe(0.5);
    expect(of("1C")).toEqual({ calm: 0, dropped: 360, silent: 0 });
    expect([of("1D").dropped, of("1E").calm, of("1F").silent]).toEqual([
        20, 0, 1829,
    ]);
    expect([of("2A").dropped, of("3A").calm, of("4A").calm]).toEqual([
        100, 0.5, 20,
    ]);
    expect(results["5A"].slice(0, 2).sort()).toEqual([
        ["dropped/a", 10.1],
        ["dropped/b", 10.1],
    ]);
});

test.each([
    ["VictoriaMetrics", startVictoriaMetrics],
    ["InfluxDB", startInfluxDb],
])("names stay text in %s", async (_name, startServer) => {
    const server = await startServer();
    const names = {
        'a b,c=d "e" é': 'a b,c=d "e" é',
        "DOMAIN\\host": "DOMAIN\\host",
        "\\\\nas\\": "\uff3c\\nas\uff3c",
        "x\\,role=lan count=9": "x\uff3c,role=lan count=9",
        "two\nnetwatch_target count=1i": "two netwatch_target count=1i",
        '"open': '"open',
        '\\"#': '\\"#',
    };
    for (const name of Object.keys(names))
        await server.write(
            simulatedStep(name, nowMs - 60_000, { names: [name] }),
        );
    await untilStored(server, "netwatch_target", Object.keys(names).length);
    const points = await server.points("netwatch_target");
    expect(
        points
            .map(({ site, target, role, count }) => [site, target, role, count])
            .sort(),
    ).toEqual(
        Object.values(names)
            .map((name) => [name, name, "internet", 15])
            .sort(),
    );
});
