import { expect, test } from "vitest";
import { Learned } from "../../src/engine/types";
import { withLoadTest } from "../../src/model/load-test";
import { atProvider, overTcp } from "../unit/engine/scripts.js";

const loadTest = (id, startMs, extra) => ({
    id,
    startMs,
    endMs: startMs + 40_000,
    running: true,
    result: null,
    ...extra,
});

/** A minute of calm, and then a test that finds these conditions. */
async function tested(conditions) {
    const run = await overTcp().play(60);
    const { player } = run;
    const state = player.engine.checkpoint;
    const learned = () =>
        JSON.stringify([
            state.hosts.map((host) =>
                Object.keys(new Learned()).map((key) => host[key]),
            ),
            state.line.lossPercent,
            state.newLoss,
        ]);
    player.apply({ type: "load-test", test: loadTest("a", player.timeMs) });
    const before = (await run.play(4), learned());
    await run.play(28, atProvider(conditions)).play(6);
    return { run, before, after: learned() };
}

test.each([{ delayMs: 400 }, { delayMs: 2500 }, { loss: 0.2 }])(
    "under a load test, %j is no incident and teaches nothing",
    async (conditions) => {
        const { run, before, after } = await tested(conditions);
        expect(after).toBe(before);
        await run.play(60);
        expect([run.incidents, [...run.verdicts]]).toEqual([[], []]);
        expect(run.status.lossPercent).toBeLessThan(1);
    },
);

test("an outage after a test is named as ever, and does not reach back into it", async () => {
    const { run } = await tested({ delayMs: 400 });
    const startMs = (await run.play(2)).player.timeMs;
    await run.play(8, atProvider({ cut: true }));
    expect(run.verdict).toMatchObject({ cause: "isp", symptom: "down" });
    expect(run.incidents[0].startMs).toBeGreaterThan(startMs - 2500);
});

test("of two tests that start at once, every tab keeps the same one", () => {
    const [first, second] = [
        loadTest("load-1000-x", 1000),
        loadTest("load-1004-a", 1004),
    ];
    expect(withLoadTest([first], second)).toEqual([first]);
    expect(withLoadTest([second], first)).toEqual([first]);
    const ended = { ...first, endMs: 9000, running: false };
    const later = loadTest("load-9000-a", 9000);
    expect([ended, later].reduce(withLoadTest, [first])).toEqual([
        ended,
        later,
    ]);
});

test("a test's load is no incident when the clock is set back during it", async () => {
    const run = await overTcp({ startMs: 86_400_000 }).play(30);
    run.player.apply({
        type: "load-test",
        test: loadTest("a", run.player.timeMs),
    });
    run.player.time.setClock(-3_600_000);
    await run.play(30, atProvider({ delayMs: 400 })).play(30);
    expect(run.incidents).toEqual([]);
});
