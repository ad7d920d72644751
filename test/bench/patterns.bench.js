import { expect, test } from "vitest";
import { runInPage } from "../e2e/in-page.js";
import { importMonth } from "../e2e/month.js";
import { createWorld, quick } from "../e2e/world.js";
import { monthExport } from "../network/demo/month.js";
import { seededRandom } from "../network/random.js";
import { FIRST_SEED, percent } from "./figures.js";
import { onAllCores } from "./on-all-cores.js";

const overSeeds = (name) =>
    onAllCores(
        "test/network/model/histories.js",
        name,
        Array.from({ length: 1000 }, (_, index) => [FIRST_SEED + index]),
    );

test("patterns where faults come at random times", async () => {
    const results = await overSeeds("falsePatterns");
    const shown = (type) =>
        percent(results, ({ types }) =>
            types.some((one) => one === (type ?? one)),
        );
    console.table([
        { any: shown(), daily: shown("daily"), periodic: shown("periodic") },
    ]);
    expect(shown()).toBeLessThan(1);
});

test("comparisons where nothing has changed", async () => {
    const results = await overSeeds("unchangedOutcome");
    const share = (outcome) => percent(results, (one) => one === outcome);
    console.table(
        ["better", "worse", "same", "too-early"].map((outcome) => ({
            outcome,
            percent: share(outcome),
        })),
    );
    expect(share("better") + share("worse")).toBeLessThan(3);
});

/** Yesterday's samples, with a spike every 5 minutes among many at random times. */
function spikyDay() {
    const { summaries, toMs } = monthExport({ days: 1, hostCount: 22 });
    const random = seededRandom(1);
    return Array.from({ length: 288 }, (_, block) => {
        const spiked = Array.from(
            { length: 150 },
            (_, round) => round === 7 || random() < 0.02,
        );
        return {
            startMs: toMs - 300_000 * (288 - block),
            intervalMs: 2000,
            offsetsMs: spiked.map((_, round) => 2000 * round),
            series: summaries[0].series.map(({ name, url, role }) => ({
                name,
                url,
                role,
                values: spiked.map((late) =>
                    Math.round(20 + random.exponential(3) + 400 * late),
                ),
            })),
        };
    });
}

test("the time that the search takes", async () => {
    const timesMs = {};
    for (const days of [30, 400]) {
        const world = await createWorld({ config: quick([]) });
        const page = await world.open();
        await importMonth(
            page,
            { days, hostCount: 22, samples: spikyDay() },
            false,
        );
        timesMs[days] = await runInPage(
            page,
            "test/bench/time-patterns.js",
            "timePatterns",
        );
    }
    console.table([timesMs]);
    expect.soft(timesMs[30]).toBeLessThan(1000);
    expect.soft(timesMs[400]).toBeLessThan(10_000);
});
