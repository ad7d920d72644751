import { expect, test } from "vitest";
import { axisTopMs } from "../../../../src/ui/charts/connection/line-scale";
import { queryRange } from "../../../../src/history/query/query";
import { ok, round, target, TIMEOUT, UNREACHED } from "../../builders.js";
import { readerOf } from "../memory-history.js";

const DISTANCES_MS = [2, 20, 30, 150, 300];
const HOSTS = [
    ...[..."abcde"].map((name) => target(name)),
    target("blocked"),
    target("router", { role: "gateway" }),
];

/** `change(round, host)` gives a delay, or a sample, or null for one that was not measured. */
async function lineOf(change, lossOf = () => undefined) {
    const rounds = Array.from({ length: 150 }, (_, number) => {
        const samples = DISTANCES_MS.map((ms, host) => {
            const changed = change(number, host);
            return typeof changed === "number" ? ok(ms + changed) : changed;
        });
        return round(number * 2000, HOSTS, [...samples, UNREACHED, ok(3)], {
            loss: lossOf(number),
        });
    });
    return (
        await queryRange(await readerOf(HOSTS, rounds), {
            fromMs: 0,
            toMs: 300_000,
            columns: 150,
        })
    ).line;
}
const mediansOf = ({ slices }) => [
    ...new Set(slices.map(({ latency }) => latency?.medianMs)),
];

test("hosts that are slow, silent or missing by themselves do not move the line", async () => {
    const line = await lineOf((number, host) =>
        host === 4 && number < 50
            ? 500
            : host < 2 && number > 120
              ? [TIMEOUT, null][host]
              : 0,
    );
    expect(mediansOf(line)).toEqual([20]);
    expect(line).toMatchObject({
        latencyMs: 20,
        jitterMs: 0,
        routerMs: 3,
        hostCount: 5,
    });
    expect(axisTopMs(line.slices)).toBe(40);
});

test("what all hosts share is the line's, and the axis makes room for it unless it is a lone spike", async () => {
    const slow = await lineOf((number) =>
        number === 70 ? TIMEOUT : number > 146 ? 200 : 0,
    );
    expect([mediansOf(slow), axisTopMs(slow.slices)]).toEqual([
        [20, undefined, 220],
        300,
    ]);
    const spiked = await lineOf((number) => (number === 70 ? 600 : 0));
    expect([mediansOf(spiked), axisTopMs(spiked.slices)]).toEqual([
        [20, 620],
        40,
    ]);
});

test("loss is marked where chance cannot explain it", async () => {
    const line = await lineOf(
        () => 0,
        (number) => ({
            trials: 20,
            lost: number >= 60 && number < 90 ? 1 : 0.25,
        }),
    );
    expect(line.loss).toEqual([
        { timeMs: 120_000, spanMs: 60_000, percent: 5 },
    ]);
});
