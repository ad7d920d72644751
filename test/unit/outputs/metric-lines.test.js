import { expect, test } from "vitest";
import { metricLines } from "../../../src/outputs/metric-lines";
import { metricsBatch, payloadsOf } from "../../../src/outputs/metrics-feed";
import { incident, ok, target, TIMEOUT } from "../builders.js";

const host = (name, fromMs, samples, intervalMs = 2000) => ({
    series: target(name),
    samples: samples.map((sample, index) => ({
        ...sample,
        timeMs: fromMs + intervalMs * index,
        intervalMs,
    })),
});
const linesOf = (hosts, incidents = [], site = "A b") =>
    metricLines({ site, hosts, incidents, losses: new Map(), fromMs: 0 }).join(
        "",
    );

test("a failure is no latency, and time that was not measured has no line", () => {
    const a = host("a", 24_000, [ok(10), ok(30), TIMEOUT, TIMEOUT]);
    a.samples.push({ ...ok(12.5), timeMs: 120_000, intervalMs: 2000 });
    expect(
        linesOf(
            [a],
            [incident(28.5, 32), incident(24, 26, { verdict: "service" })],
        ).split("\n"),
    ).toEqual([
        "netwatch_target,role=internet,site=A\\ b,target=a count=3i,failed=1i,median_ms=20,p95_ms=30 0000000",
        "netwatch_connection,site=A\\ b measured_s=6,down_s=1.5,latency_ms=20,jitter_ms=20 0000000",
        "netwatch_fault,cause=isp,finding=none,place=provider,site=A\\ b,symptom=down active_s=1.5 0000000",
        "netwatch_fault,cause=service,finding=none,place=unplaced,site=A\\ b,symptom=down active_s=2 0000000",
        "netwatch_target,role=internet,site=A\\ b,target=a count=1i,failed=1i 30000000000",
        "netwatch_connection,site=A\\ b measured_s=2,down_s=2 30000000000",
        "netwatch_fault,cause=isp,finding=none,place=provider,site=A\\ b,symptom=down active_s=2 30000000000",
        "netwatch_target,role=internet,site=A\\ b,target=a count=1i,failed=0i,median_ms=12.5,p95_ms=12.5 120000000000",
        "netwatch_connection,site=A\\ b measured_s=2,down_s=0,latency_ms=12.5 120000000000",
        "",
    ]);
});

test("a drop counts between rounds too, and once where they overlap", () => {
    const a = host("a", 27_000, [TIMEOUT, TIMEOUT]);
    for (const timeMs of [37_000, 38_000, 55_000, 62_000])
        a.samples.push({ ...TIMEOUT, timeMs, intervalMs: 2000 });
    const times = (fromMs) =>
        metricLines({
            site: "",
            hosts: [a],
            incidents: [incident(28, 63)],
            losses: new Map(),
            fromMs,
        })
            .join("")
            .match(/measured_s=\S+/g);
    const expected = [
        "measured_s=4,down_s=3",
        "measured_s=29,down_s=29",
        "measured_s=4,down_s=3",
    ];
    expect(times(0)).toEqual(expected);
    expect(times(30_000)).toEqual(expected.slice(1));
});

test("a round of a minute counts once, and a site without a name has no tag", () => {
    expect(
        linesOf(
            [host("a", 60_000, [TIMEOUT], 60_000)],
            [incident(70, 200)],
            "",
        ),
    ).toContain("netwatch_connection measured_s=60,down_s=50 60000000000");
});

test("a backlog leaves in small batches of whole lines", () => {
    const lines = Array.from(
        { length: 500 },
        (_, index) => `${String(index).padEnd(99)}\n`,
    );
    const payloads = payloadsOf(lines);
    expect([payloads.length, payloads.join("")]).toEqual([7, lines.join("")]);
    const batchOf = (...texts) =>
        metricsBatch(
            texts.map((payload, key) => ({ key, payload })),
            "",
            0,
        );
    expect(batchOf(payloads[0])).toMatchObject({
        keys: [0],
        request: { body: lines.slice(0, 10).join("") },
        rest: lines.slice(10, 80).join(""),
    });
    const short = lines.slice(0, 4).join("");
    expect(batchOf(short, short, short)).toMatchObject({
        keys: [0, 1],
        request: { body: short + short },
        rest: "",
    });
    const long = `${"x".repeat(1500)}\n`;
    expect(batchOf(long + short)).toMatchObject({
        request: { body: long },
        rest: short,
    });
});
