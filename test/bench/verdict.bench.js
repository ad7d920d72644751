import { expect, test } from "vitest";
import { BASELINES, calmScenario, judge, play } from "../network/scenarios.js";
import { median, quantile } from "./figures.js";

/** The rules were tuned on seeds below 10,000. */
const FIRST_SEED = 1_000_000;
const CAUSES = ["local", "modem", "isp", "connection", "service"];
const percent = (results, accept) =>
    Number(((100 * results.filter(accept).length) / results.length).toFixed(1));

test("the cause of 2,000 simulated faults", () => {
    const results = Array.from({ length: 2000 }, (_, index) =>
        judge(FIRST_SEED + index),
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
        loggedRight: percent(
            group,
            ({ logged, expected }) => logged === expected,
        ),
        firstRight: percent(group, ({ first, expected }) => first === expected),
        firstUnplaced: percent(
            group,
            ({ first, expected }) =>
                first !== expected && first === "connection",
        ),
        inTime: percent(
            group,
            ({ namedMs, deadlineMs }) => namedMs <= deadlineMs,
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
    expect(figuresOf(results).loggedRight).toBeGreaterThanOrEqual(98);
});

test("false incidents on calm networks", () => {
    const hostCounts = [3, 5, 10, 22, 22, 100];
    const perDay = Object.keys(BASELINES).map((baseline, row) => {
        const counts = hostCounts.map(
            (hostCount, day) =>
                play(
                    calmScenario(FIRST_SEED + 10 * row + day, {
                        baseline,
                        hostCount,
                    }),
                    86_400_000,
                ).length,
        );
        return {
            baseline,
            days: counts.length,
            incidents: counts.reduce((a, b) => a + b),
            byDay: counts.join(" "),
        };
    });
    console.table(perDay);
    for (const { incidents, days } of perDay)
        expect.soft(incidents / days).toBeLessThan(1);
});
