import { expect, test } from "vitest";
import { nextHealth, UNKNOWN_HEALTH } from "../../../src/engine/state/health";
import { ok, TIMEOUT, UNREACHED } from "../builders.js";

const SAMPLES = { ".": ok(20), x: TIMEOUT, u: UNREACHED, _: undefined };

// A round is a character per host. A level is its first letter.
test.each([
    ["one bad round", ["...", "xxx", "..."], "hhh"],
    [
        "two bad rounds, then three good",
        ["...", "x..", "x..", "...", "...", "..."],
        "hhdddh",
    ],
    [
        "a relapse restarts the count",
        ["xx", "xx", "..", "..", "x.", "..", ".."],
        "udddddd",
    ],
    ["exactly 10% fail", ["x.........", "x........."], "hh"],
    ["over 10% fail", ["x........", "x........"], "ud"],
    ["a minority is unreached", ["uu...", "uu..."], "hh"],
    ["half are unreached", ["uu..", "uu.."], "ud"],
    ["blank rounds", ["..", "xx", "__", "xx", "__", "__", "__"], "hhhdddd"],
    ["mostly unmeasured rounds", ["...", "x__", "x__"], "hhh"],
    ["no internet hosts", ["", ""], "uu"],
])("%s", (_name, rounds, expected) => {
    let health = UNKNOWN_HEALTH;
    const levels = rounds.map((round) => {
        health = nextHealth(
            health,
            [...round].map((mark) => SAMPLES[mark]),
        );
        return health.level[0];
    });
    expect(levels.join("")).toBe(expected);
});
