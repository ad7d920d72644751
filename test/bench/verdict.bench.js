import { expect, test } from "vitest";
import { BLAME_CASES, playBlameCase } from "../network/model/blame-cases.js";
import { HIDDEN_FAULTS, TWINS } from "../network/model/hidden-cases.js";
import {
    BASELINES,
    calmScenario,
    DEADLINES_MS,
    inTurn,
    judge,
    playCalm,
} from "../network/model/scenarios.js";
import { median, quantile } from "./figures.js";

/** The rules were tuned on other seeds. */
const FIRST_SEED = 7_000_000;
const CALM_WEEKS_MS = 4 * 3_600_000;
const CAUSES = ["local", "modem", "isp", "connection", "service"];
const percent = (results, accept) =>
    Number(((100 * results.filter(accept).length) / results.length).toFixed(1));

test("the cause and symptom of 2,000 simulated faults", async () => {
    const results = await inTurn(2000, (index) => judge(FIRST_SEED + index));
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

test("faults that look like someone else's", async () => {
    const rows = [];
    for (const name of Object.keys(BLAME_CASES)) {
        const results = await inTurn(100, (index) =>
            playBlameCase(name, FIRST_SEED + index),
        );
        rows.push({
            name,
            loggedRight: percent(results, ({ right }) => right),
        });
    }
    console.table(rows);
    expect(
        rows.reduce((total, { loggedRight }) => total + loggedRight, 0) /
            rows.length,
    ).toBeGreaterThanOrEqual(95);
});

test("faults that ping does not show, and their twins", async () => {
    const cases = { ...HIDDEN_FAULTS, ...TWINS };
    const rows = [];
    for (const name of Object.keys(cases)) {
        const results = await inTurn(40, (index) =>
            playBlameCase(name, FIRST_SEED + index, cases),
        );
        const quiet = results.filter(({ baseline }) =>
            ["fibre", "noisy Wi-Fi"].includes(baseline),
        );
        rows.push({
            name,
            loggedRight: percent(results, ({ right }) => right),
            onFixedLines: percent(quiet, ({ right }) => right),
            medianS:
                name in TWINS
                    ? ""
                    : Math.round(
                          median(results.map(({ namedMs }) => namedMs)) / 1000,
                      ),
        });
    }
    console.table(rows);
    expect(
        rows.reduce((total, { loggedRight }) => total + loggedRight, 0) /
            rows.length,
    ).toBeGreaterThanOrEqual(90);
});

test(
    "false incidents in a calm week on each kind of line",
    async () => {
        const hostCounts = [3, 5, 10, 22, 22, 22, 40];
        const baselines = Object.keys(BASELINES);
        const weeks = await inTurn(baselines.length, async (row) => {
            const baseline = baselines[row];
            const days = await inTurn(hostCounts.length, (day) =>
                playCalm(
                    calmScenario(FIRST_SEED + 10 * row + day, {
                        baseline,
                        hostCount: hostCounts[day],
                    }),
                    86_400_000,
                ),
            );
            return {
                baseline,
                incidents: days.flat().length,
                byDay: days.map(({ length }) => length).join(" "),
                kinds: [
                    ...new Set(
                        days
                            .flat()
                            .map(
                                ({ verdict, symptom }) =>
                                    `${verdict} ${symptom}`,
                            ),
                    ),
                ].join(", "),
            };
        });
        console.table(weeks);
        expect(
            weeks.reduce((total, { incidents }) => total + incidents, 0) /
                weeks.length,
        ).toBeLessThan(1);
    },
    CALM_WEEKS_MS,
);
