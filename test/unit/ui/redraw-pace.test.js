import { expect, test } from "vitest";
import { RedrawPace } from "../../../src/ui/redraw-pace";
import { ok, TIMEOUT } from "../builders.js";

const CALM = { health: { level: "healthy" }, diagnosis: { verdict: null } };

/** The rounds, 2 s apart, in which the charts are drawn. `changes` says what differs in a round. */
function drawnRounds(changes = () => ({})) {
    const pace = new RedrawPace();
    return [0, 1, 2, 3, 4, 5, 6, 7].filter((round) => {
        const {
            state = CALM,
            now = ok(40),
            count = 150,
            nowMs = 2000 * round,
            asked,
            unfinished,
        } = changes(round) || {};
        if (asked) pace.hurry();
        const rows = [{ now, summary: { count, latency: { medianMs: 40 } } }];
        const due = pace.due(state, rows, nowMs);
        if (due && !unfinished) pace.finished(nowMs);
        return due;
    });
}

test("a calm line is drawn every fifth round", () => {
    expect(drawnRounds()).toEqual([0, 5]);
});

test.each([
    ["a failure and its end", { now: TIMEOUT }, [0, 1, 2, 7]],
    ["a spike", { now: ok(95) }, [0, 1, 6]],
    [
        "a verdict and its end",
        { state: { ...CALM, diagnosis: { verdict: {} } } },
        [0, 1, 2, 7],
    ],
    ["the user's own change", { asked: true }, [0, 1, 6]],
    [
        "a change left unfinished",
        { asked: true, unfinished: true },
        [0, 1, 2, 7],
    ],
    ["a clock that was set back", { nowMs: -60_000 }, [0, 1, 2, 7]],
])("%s is drawn at once", (_, change, rounds) => {
    expect(drawnRounds((round) => round === 1 && change)).toEqual(rounds);
});

test.each([
    ["trouble", { state: { ...CALM, health: { level: "degraded" } } }],
    ["the first samples", { count: 10 }],
])("every round is drawn during %s", (_, change) => {
    expect(drawnRounds(() => change)).toHaveLength(8);
});
