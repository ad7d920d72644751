import { expect, test } from "vitest";
import { OVERLAPS } from "../network/model/overlap-cases.js";
import { RULES } from "../network/model/rules.js";
import { rateOfCases } from "./case-rates.js";
import { FIRST_SEED, percent } from "./figures.js";
import { onAllCores } from "./on-all-cores.js";

const seeds = (count) =>
    Array.from({ length: count }, (_, index) => [FIRST_SEED + index]);

test("pairs of faults", async () => {
    const results = await onAllCores(
        "test/network/model/mixtures.js",
        "judgePair",
        seeds(405),
    );
    const figures = {
        both: percent(results, ({ both }) => both),
        wrongParty: percent(results, ({ wrongParty }) => wrongParty),
    };
    console.table([figures]);
    expect(figures.both).toBeGreaterThanOrEqual(90);
    expect(figures.wrongParty).toBeLessThan(1);
});

test("any two faults", async () => {
    const results = await onAllCores(
        "test/network/model/mixtures.js",
        "judgeAnyTwo",
        seeds(600),
    );
    const wrongName = percent(results, ({ wrong }) => wrong.length > 0);
    console.table([{ wrongName }]);
    expect(wrongName).toBeLessThan(5);
});

test("the rules that any log must keep", async () => {
    const results = await onAllCores(
        "test/network/model/rules.js",
        "brokenRules",
        seeds(400),
    );
    const rows = Object.keys(RULES).map((rule) => ({
        rule,
        kept: percent(results, ({ broken }) => !broken.includes(rule)),
    }));
    console.table(rows);
    expect(Math.min(...rows.map(({ kept }) => kept))).toBeGreaterThanOrEqual(
        95,
    );
});

test("faults that could be given a wrong name", async () => {
    expect(await rateOfCases(OVERLAPS, 10)).toBeGreaterThanOrEqual(85);
});
