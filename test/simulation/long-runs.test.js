// Hours of simulated time through the engine, which is too slow for make test.
import { expect, test } from "vitest";
import { BLAME_CASES, playBlameCase } from "../network/model/blame-cases.js";
import { judge } from "../network/model/scenarios.js";
import { ok, TIMEOUT } from "../unit/builders.js";
import { hit, scripted } from "../unit/engine/scripts.js";

test("the baseline absorbs neither a long slowdown nor a creeping one", async () => {
    expect(
        (
            await scripted({ hosts: 4 })
                .play(20)
                .play(6 * 3600, hit(ok(120), "internet"))
        ).verdict.symptom,
    ).toBe("slow");
    expect(
        (
            await scripted({ hosts: 4 }).play(
                1800,
                (_name, role, number) =>
                    role === "internet" && ok(20 + number / 9),
            )
        ).verdict.symptom,
    ).toBe("slow");
});

test("a witness that was answering counts for hours", async () => {
    expect([
        ...(
            await scripted({ hosts: 5 })
                .play(20)
                .play(7200, () => TIMEOUT)
        ).causes,
    ]).toEqual(["local"]);
});

test.each([
    [
        "loss on a long list, where a retransmission takes as long as a handshake",
        698,
    ],
    ["a queue on a satellite line, which outlasts the name check", 267],
])("%s is named rightly", async (_name, seed) => {
    expect((await judge(seed)).right).toBe(true);
});

test.each(Object.keys(BLAME_CASES))("%s is logged rightly", async (name) => {
    expect((await playBlameCase(name, 2)).right).toBe(true);
});
