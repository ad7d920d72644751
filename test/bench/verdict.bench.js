import { expect, test } from "vitest";
import { BLAME_CASES, playBlameCase } from "../network/model/blame-cases.js";
import { HIDDEN_FAULTS, TWINS } from "../network/model/hidden-cases.js";
import {
    BASELINES,
    calmScenario,
    inTurn,
    playCalm,
} from "../network/model/scenarios.js";
import { FIRST_SEED, median, percent } from "./figures.js";

const CALM_WEEKS_MS = 4 * 3_600_000;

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
