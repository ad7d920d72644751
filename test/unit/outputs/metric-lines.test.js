import { expect, test } from "vitest";
import { metricLines } from "../../../src/outputs/metric-lines";
import { metricsBatch, parcelsOf } from "../../../src/outputs/metrics-feed";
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
    metricLines({ site, hosts, incidents, losses: new Map() }).join("");

test("a failure is no latency, and time that was not measured has no line", () => {
    const a = host("a", 24_000, [ok(10), ok(30), TIMEOUT, TIMEOUT]);
    a.samples.push({ ...ok(12.5), timeMs: 120_000, intervalMs: 2000 });
    expect(
        linesOf(
            [a],
            [incident(28.5, 100), incident(24, 26, { verdict: "service" })],
        ).split("\n"),
    ).toEqual([
        "netwatch_target,role=internet,site=A\\ b,target=a count=3i,failed=1i,median_ms=20,p95_ms=30 0000000",
        "netwatch_connection,site=A\\ b measured_s=6,down_s=1.5,latency_ms=20,jitter_ms=20 0000000",
        "netwatch_target,role=internet,site=A\\ b,target=a count=1i,failed=1i 30000000000",
        "netwatch_connection,site=A\\ b measured_s=2,down_s=2 30000000000",
        "netwatch_target,role=internet,site=A\\ b,target=a count=1i,failed=0i,median_ms=12.5,p95_ms=12.5 120000000000",
        "netwatch_connection,site=A\\ b measured_s=2,down_s=0,latency_ms=12.5 120000000000",
        "",
    ]);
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
    const parcels = parcelsOf(lines);
    expect([parcels.length, parcels.join("")]).toEqual([7, lines.join("")]);
    const entries = [3000, 3000, 3000].map((length, key) => ({
        key,
        parcel: "x".repeat(length),
    }));
    expect(metricsBatch(entries).keys).toEqual([0, 1]);
});
