import { expect, test } from "vitest";
import { BLAME_CASES } from "../network/model/blame-cases.js";
import { HIDDEN_FAULTS, TWINS } from "../network/model/hidden-cases.js";
import { BASELINES } from "../network/model/scenarios.js";
import { rateOfCases } from "./case-rates.js";
import { FIRST_SEED } from "./figures.js";
import { onAllCores } from "./on-all-cores.js";

const HOSTS_BY_DAY = [3, 5, 10, 22, 22, 22, 40];

test("faults that look like someone else's", async () => {
    expect(await rateOfCases(BLAME_CASES, 100)).toBeGreaterThanOrEqual(95);
});

test("faults that ping does not show, and their twins", async () => {
    expect(
        await rateOfCases({ ...HIDDEN_FAULTS, ...TWINS }, 40),
    ).toBeGreaterThanOrEqual(90);
});

test(
    "false incidents in a calm week on each kind of line",
    { timeout: 4 * 3_600_000 },
    async () => {
        const baselines = Object.keys(BASELINES);
        const days = baselines.flatMap((baseline, row) =>
            HOSTS_BY_DAY.map((hostCount, day) => [
                FIRST_SEED + 10 * row + day,
                { baseline, hostCount },
            ]),
        );
        const incidents = (
            await onAllCores(
                "test/network/model/named-cases.js",
                "playCalmDay",
                days,
            )
        ).flatMap((logged, index) =>
            logged.map(({ verdict, symptom }) => ({
                seed: days[index][0],
                ...days[index][1],
                verdict,
                symptom,
            })),
        );
        console.table(incidents);
        expect(incidents.length / baselines.length).toBeLessThan(1);
    },
);
