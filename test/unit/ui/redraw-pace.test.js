import { expect, test } from "vitest";
import { RedrawPace } from "../../../src/ui/redraw-pace";
import { ok, TIMEOUT } from "../builders.js";

const CALM = { health: { level: "healthy" }, diagnosis: { verdict: null } };

/** The rounds, 2 s apart, in which the charts are drawn. `changes` says what differs in a round. */
function drawnRounds(changes = () => ({})) {
    const pace = new RedrawPace();
    return [...Array(13).keys()].filter((round) => {
        const {
            state = CALM,
            others = ok(40),
            now = others,
            count = 150,
            nowMs = 2000 * round,
            asked,
            unfinished,
        } = changes(round) || {};
        if (asked) pace.hurry();
        const summary = { count, latency: { medianMs: 40 } };
        const rows = [now, others, others].map((now) => ({ now, summary }));
        const due = pace.due(state, rows, nowMs);
        if (due && !unfinished) pace.finished(nowMs);
        return due;
    });
}

test.each([
    ["a calm line", {}],
    ["one host's small bump", { now: ok(85) }],
    ["a slight shift of all hosts", { others: ok(49) }],
])("%s is drawn every tenth round", (_, change) => {
    expect(drawnRounds(() => change)).toEqual([0, 10]);
});

test.each([
    ["a failure and its end", { now: TIMEOUT }, [0, 1, 2, 12]],
    ["a spike", { now: ok(95) }, [0, 1, 11]],
    ["a rise of most hosts", { others: ok(52), now: ok(40) }, [0, 1, 11]],
    ["a fall of most hosts", { others: ok(28), now: ok(40) }, [0, 1, 11]],
    [
        "a verdict and its end",
        { state: { ...CALM, diagnosis: { verdict: {} } } },
        [0, 1, 2, 12],
    ],
    ["the user's own change", { asked: true }, [0, 1, 11]],
    [
        "a change left unfinished",
        { asked: true, unfinished: true },
        [0, 1, 2, 12],
    ],
    ["a clock that was set back", { nowMs: -60_000 }, [0, 1, 2, 12]],
])("%s is drawn at once", (_, change, rounds) => {
    expect(drawnRounds((round) => round === 1 && change)).toEqual(rounds);
});

test.each([
    ["trouble", { state: { ...CALM, health: { level: "degraded" } } }],
    ["the first samples", { count: 10 }],
])("every round is drawn during %s", (_, change) => {
    expect(drawnRounds(() => change)).toHaveLength(13);
});
