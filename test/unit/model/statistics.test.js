import fc from "fast-check";
import { expect, test } from "vitest";
import {
    jitter,
    median,
    summarise,
    summariseSamples,
} from "../../../src/model/figures/statistics";
import { ok, TIMEOUT } from "../builders.js";

test.each([
    { latenciesMs: [10, 90, 10, 90], jitterMs: 80, medianMs: 50 },
    { latenciesMs: [100, 9, 20], jitterMs: 51, medianMs: 20 },
    { latenciesMs: [10], jitterMs: null, medianMs: 10 },
    { latenciesMs: [], jitterMs: null, medianMs: null },
])(
    "jitter and median of $latenciesMs",
    ({ latenciesMs, jitterMs, medianMs }) => {
        expect(jitter(latenciesMs)).toBe(jitterMs);
        expect(median(latenciesMs)).toBe(medianMs);
    },
);

test("a failure counts as failed, and never as a latency", () => {
    expect(summariseSamples([ok(30), TIMEOUT, ok(10)])).toEqual({
        count: 3,
        failed: 1,
        latency: {
            minMs: 10,
            medianMs: 20,
            p95Ms: 30,
            maxMs: 30,
            jitterMs: 20,
        },
    });
    expect(summariseSamples([TIMEOUT]).latency).toBeNull();
});

test("a summary's figures meet their definitions", () => {
    const latencies = fc.array(fc.nat(5000), {
        minLength: 1,
        maxLength: 100,
        size: "max",
    });
    fc.assert(
        fc.property(latencies, (values) => {
            const { latency } = summarise(values, values.length);
            const share = (accept) =>
                values.filter(accept).length / values.length;
            expect([latency.minMs, latency.maxMs]).toEqual([
                Math.min(...values),
                Math.max(...values),
            ]);
            expect(
                share((value) => value <= latency.medianMs),
            ).toBeGreaterThanOrEqual(0.5);
            expect(
                share((value) => value >= latency.medianMs),
            ).toBeGreaterThanOrEqual(0.5);
            expect(
                share((value) => value <= latency.p95Ms),
            ).toBeGreaterThanOrEqual(0.95);
            expect(share((value) => value < latency.p95Ms)).toBeLessThan(0.95);
        }),
    );
});
