// Hours of simulated time through the core. They need no browser, but are too slow for make test.
import { expect, test } from "vitest";
import { BLAME_CASES, playBlameCase } from "../network/model/blame-cases.js";
import { calmScenario, judge, playCalm } from "../network/model/scenarios.js";
import { ok, TIMEOUT } from "../unit/builders.js";
import { hit, story } from "../unit/engine/scripts.js";

test("the baseline absorbs neither a long slowdown nor a creeping one", () => {
    expect(
        story({ hosts: 4 })
            .tell(20)
            .tell(6 * 3600, hit(ok(120), "internet"))
            .verdict().symptom,
    ).toBe("slow");
    expect(
        story({ hosts: 4 })
            .tell(
                1800,
                (_name, role, number) =>
                    role === "internet" && ok(20 + number / 9),
            )
            .verdict().symptom,
    ).toBe("slow");
});

test("a witness that was answering counts for hours", () => {
    expect([
        ...story({ hosts: 5 })
            .tell(20)
            .tell(7200, () => TIMEOUT).causes,
    ]).toEqual(["local"]);
});

test.each([
    [
        "loss on a long list, where a retransmission takes as long as a handshake",
        698,
    ],
    ["a queue on a satellite line, which outlasts the name check", 267],
])("%s is named rightly", (_name, seed) => {
    expect(judge(seed).right).toBe(true);
});

test("generated faults are named rightly, and generated calm raises nothing", () => {
    const results = Array.from({ length: 100 }, (_, index) =>
        judge(50_000 + index),
    );
    expect(results.filter(({ right }) => right).length).toBeGreaterThanOrEqual(
        98,
    );
    expect(
        [1, 2, 3, 4].flatMap((seed) =>
            playCalm(calmScenario(50_000 + seed, { hostCount: 10 }), 3_600_000),
        ),
    ).toEqual([]);
});

test.each(Object.keys(BLAME_CASES))("%s is logged rightly", (name) => {
    expect(playBlameCase(name, 1).right).toBe(true);
});
