import { expect, test } from "vitest";
import { DEADLINES_MS } from "../network/model/scenarios.js";
import { FIRST_SEED, median, percent, quantile } from "./figures.js";
import { onAllCores } from "./on-all-cores.js";

const CAUSES = ["local", "modem", "isp", "connection", "service"];

test("the cause and symptom of 2,000 simulated faults", async () => {
    const results = await onAllCores(
        "test/network/model/scenarios.js",
        "judge",
        Array.from({ length: 2000 }, (_, index) => [FIRST_SEED + index]),
    );
    const count = (expected, logged) =>
        results.filter(
            (result) =>
                result.expected === expected && result.logged === logged,
        ).length;
    console.table(
        Object.fromEntries(
            CAUSES.map((cause) => [
                cause,
                Object.fromEntries(
                    [...CAUSES, "none"].map((logged) => [
                        logged,
                        count(cause, logged),
                    ]),
                ),
            ]),
        ),
    );

    const groups = { all: results };
    for (const result of results)
        (groups[
            `${result.expected === "service" ? "service" : "connection"} ${result.symptom}`
        ] ??= []).push(result);
    const figuresOf = (group) => ({
        scenarios: group.length,
        loggedRight: percent(group, ({ right }) => right),
        wrongParty: percent(group, ({ wrongParty }) => wrongParty),
        firstRight: percent(group, ({ first, expected }) => first === expected),
        firstUnplaced: percent(
            group,
            ({ first, expected }) =>
                first !== expected && first === "connection",
        ),
        inTime: percent(
            group,
            ({ namedMs, symptom }) => namedMs <= DEADLINES_MS[symptom],
        ),
        medianS: Math.round(median(group.map(({ namedMs }) => namedMs)) / 1000),
        p95S: Math.round(
            quantile(
                group.map(({ namedMs }) => namedMs),
                0.95,
            ) / 1000,
        ),
    });
    console.table(
        Object.fromEntries(
            Object.entries(groups)
                .sort()
                .map(([name, group]) => [name, figuresOf(group)]),
        ),
    );
    const homes = {};
    for (const result of results)
        for (const kind of Object.entries(result.home))
            (homes[kind.join(": ")] ??= []).push(result);
    console.table(
        Object.fromEntries(
            Object.entries(homes)
                .sort()
                .map(([name, group]) => [name, figuresOf(group)]),
        ),
    );
    expect(figuresOf(results).loggedRight).toBeGreaterThanOrEqual(95);
    expect(figuresOf(results).wrongParty).toBeLessThan(0.5);
});
