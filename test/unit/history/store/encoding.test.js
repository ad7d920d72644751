import fc from "fast-check";
import { expect, test } from "vitest";
import { historyJson } from "../../../../src/history/exchange/export-json";
import { readExport } from "../../../../src/history/exchange/read-export";
import { queryRange } from "../../../../src/history/query/query";
import { unpackSlices } from "../../../../src/history/query/range-data";
import { Recorder } from "../../../../src/history/store/recorder";
import {
    columnOf,
    sampleCode,
    sampleOf,
} from "../../../../src/history/store/records";
import { summariseSamples } from "../../../../src/model/figures/statistics";
import { roundLatency } from "../../../../src/model/sample";
import { DAY_MS, HOUR_MS } from "../../../../src/model/span";
import {
    ERROR,
    ok,
    round,
    target,
    TIMEOUT,
    UNREACHED,
} from "../../builders.js";
import { readerOf, textOf } from "../memory-history.js";

const a = target("a");
const START_MS = Date.UTC(2026, 0, 1);
const sample = fc.oneof(
    {
        weight: 4,
        arbitrary: fc
            .nat(1_000_000)
            .map((hundredths) => ok(roundLatency(hundredths / 100))),
    },
    fc.constantFrom(TIMEOUT, ERROR, UNREACHED, undefined),
);

/** Rounds with gaps that cross buckets and hours. */
const rounds = fc
    .array(
        fc.tuple(fc.constantFrom(2000, 2000, 2000, 170_000, 1_700_000), sample),
        { minLength: 1, maxLength: 40, size: "max" },
    )
    .map((steps) => {
        let timeMs = START_MS;
        return steps.map(([stepMs, value]) =>
            round((timeMs += stepMs), [a], [value]),
        );
    });
const samplesIn = (list) =>
    list.flatMap(({ samples }) => samples.get(a.id) ?? []);
const queryOf = async (list, days, columns = 50) =>
    queryRange(await readerOf([a], list), {
        fromMs: START_MS,
        toMs: START_MS + days * DAY_MS,
        columns,
    });

test("a sample's code fits 16 bits and loses nothing", () => {
    fc.assert(
        fc.property(
            sample,
            (value) =>
                void expect(
                    sampleOf(Uint16Array.of(sampleCode(value))[0]),
                ).toEqual(value),
        ),
        { numRuns: 2000 },
    );
});

test("chunks hold every round once, however often they are saved and wherever the clock jumps", () => {
    fc.assert(
        fc.property(
            rounds,
            rounds,
            fc.integer({ min: 1, max: 5 }),
            (before, after, every) => {
                const all = [...before, ...after];
                const recorder = new Recorder();
                const store = new Map();
                all.forEach((one, index) => {
                    recorder.add(one, [a]);
                    if (index % every !== 0 && index < all.length - 1) return;
                    for (const chunk of recorder.drain().chunks)
                        store.set(`${chunk.startMs} ${chunk.runId}`, chunk);
                });
                const read = [...store.values()].flatMap((chunk) =>
                    Array.from(columnOf(chunk, 0), (code, index) => [
                        chunk.startMs + chunk.offsetsMs[index],
                        sampleOf(code),
                    ]),
                );
                expect(read).toEqual(
                    all.map(({ timeMs, samples }) => [
                        timeMs,
                        samples.get(a.id),
                    ]),
                );
            },
        ),
    );
});

test("a day's figures are exact; a week's keep counts and extremes exact, in every slice too", async () => {
    await fc.assert(
        fc.asyncProperty(rounds, async (list) => {
            const truth = summariseSamples(samplesIn(list));
            fc.pre(truth.latency !== null);
            const [day, week] = [
                await queryOf(list, 1),
                await queryOf(list, 7),
            ];
            expect([day.approximate, week.approximate]).toEqual([false, true]);
            expect(day.hosts[0].summary).toEqual(truth);
            const { minMs, maxMs } = truth.latency;
            expect(week.hosts[0].summary).toMatchObject({
                count: truth.count,
                failed: truth.failed,
                latency: { minMs, maxMs },
            });
            for (const data of [day, week]) {
                const slices = unpackSlices(data.hosts[0].slices);
                expect(data.measuredMs).toBe(list.length * 2000);
                expect(
                    Math.max(
                        ...slices.map(({ latency }) => latency?.maxMs ?? 0),
                    ),
                ).toBe(maxMs);
                expect(
                    slices.reduce((total, { failed }) => total + failed, 0),
                ).toBe(truth.failed);
            }
        }),
    );
});

test("estimates from summaries are close for steady noise", async () => {
    const list = Array.from({ length: HOUR_MS / 2000 }, (_, index) =>
        round(START_MS + index * 2000, [a], [ok(20 + ((index * 37) % 101))]),
    );
    const { latency } = (await queryOf(list, 7)).hosts[0].summary;
    expect(Math.abs(latency.medianMs - 70)).toBeLessThan(2);
    expect(Math.abs(latency.p95Ms - 115)).toBeLessThan(2);
});

test("a JSON export reads back as the records that it came from", async () => {
    const withoutRun = (records) =>
        records.map((record) => ({ ...record, runId: "" }));
    await fc.assert(
        fc.asyncProperty(rounds, async (list) => {
            const text = await textOf(
                historyJson(await readerOf([a], list), {
                    fromMs: 0,
                    toMs: START_MS + DAY_MS,
                }),
            );
            const batches = [];
            await readExport(new Blob([text]), {
                accept: async (batch) => batches.push(batch) > 0,
            });
            const recorder = new Recorder();
            for (const one of list) recorder.add(one, [a]);
            const recorded = recorder.drain();
            for (const kind of ["chunks", "digests"]) {
                expect(
                    withoutRun(batches.flatMap((batch) => batch[kind])),
                ).toEqual(withoutRun(recorded[kind]));
            }
        }),
        { numRuns: 50 },
    );
});

test("a month read through day digests keeps counts, extremes and measured time", async () => {
    await fc.assert(
        fc.asyncProperty(rounds, async (list) => {
            const reader = await readerOf([a], list);
            reader.tailFromMs = Infinity;
            const { hosts, measuredMs, stepMs } = await queryRange(reader, {
                fromMs: START_MS - DAY_MS,
                toMs: START_MS + 29 * DAY_MS,
                columns: 360,
            });
            const { count, failed, latency } = summariseSamples(
                samplesIn(list),
            );
            fc.pre(latency !== null);
            expect([measuredMs, stepMs]).toEqual([
                list.length * 2000,
                2 * HOUR_MS,
            ]);
            expect(hosts[0].summary).toMatchObject({
                count,
                failed,
                latency: { minMs: latency.minMs, maxMs: latency.maxMs },
            });
        }),
        { numRuns: 50 },
    );
});
