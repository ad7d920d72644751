import { expect, test } from "vitest";
import { withLoadTest } from "../../../src/model/load-test";
import { atProvider, lineStory } from "./scripts.js";

const loadTest = (id, startMs, extra) => ({
    id,
    startMs,
    endMs: startMs + 40_000,
    running: true,
    result: null,
    ...extra,
});

/** A minute of calm, and then a test that finds these conditions. */
function tested(conditions) {
    const told = lineStory().tell(60);
    const { state, player } = told;
    const learned = () =>
        JSON.stringify([
            state.hosts.map(({ learner }) => learner),
            state.line.lossPercent,
            state.newLoss,
        ]);
    state.loadTests = [loadTest("a", player.timeMs)];
    const before = (told.tell(4), learned());
    told.tell(28, atProvider(conditions)).tell(6);
    return { told, before, after: learned() };
}

test.each([{ delayMs: 400 }, { delayMs: 2500 }, { loss: 0.2 }])(
    "under a load test, %j is no incident and teaches nothing",
    (conditions) => {
        const { told, before, after } = tested(conditions);
        expect(after).toBe(before);
        told.tell(60);
        expect([told.incidents(), [...told.verdicts]]).toEqual([[], []]);
        expect(told.state.line.lossPercent).toBeLessThan(1);
    },
);

test("an outage after a test is named as ever, and does not reach back into it", () => {
    const { told } = tested({ delayMs: 400 });
    const startMs = told.tell(2).player.timeMs;
    told.tell(8, atProvider({ cut: true }));
    expect(told.verdict()).toMatchObject({ cause: "isp", symptom: "down" });
    expect(told.incidents()[0].startMs).toBeGreaterThan(startMs - 2500);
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
