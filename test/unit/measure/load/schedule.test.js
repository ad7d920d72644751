import { expect, test } from "vitest";
import {
    backedOff,
    testCapMb,
    turnAfter,
    turnAt,
} from "../../../../src/measure/load/schedule";
import { DAY_MS, HOUR_MS } from "../../../../src/model/span";
import { seededRandom } from "../../../network/random.js";

const START_MS = new Date(2026, 0, 10).getTime();

test.each([1, 6, 24])(
    "tests every %i h keep that rate, lie apart, and meet every hour of the day",
    (hours) => {
        const [random, everyMs, timesMs] = [
            seededRandom(1),
            hours * HOUR_MS,
            [],
        ];
        let turn = turnAt(undefined, everyMs, START_MS);
        expect(turn.dueMs).toBe(START_MS);
        while (timesMs.push(turn.dueMs) < 200)
            turn = turnAfter(turn, turn.dueMs, random());
        expect(Math.floor((timesMs.at(-1) - START_MS) / everyMs)).toBe(199);
        expect(
            Math.min(
                ...timesMs
                    .slice(1)
                    .map((timeMs, index) => timeMs - timesMs[index]),
            ),
        ).toBeGreaterThanOrEqual(everyMs / 4 - 1);
        expect(
            new Set(timesMs.map((timeMs) => new Date(timeMs).getHours())).size,
        ).toBe(24);
    },
);

test("the month's data outlasts a new interval but not the month, and a back-off outlasts both", () => {
    const used = backedOff(
        { ...turnAt(undefined, HOUR_MS, START_MS), usedMb: 900 },
        0,
        START_MS,
    );
    expect(turnAt(used, 60_000, START_MS + 1000)).toMatchObject({
        usedMb: 900,
        dueMs: START_MS + 6 * HOUR_MS,
    });
    expect(turnAt(used, HOUR_MS, START_MS + 25 * DAY_MS).usedMb).toBe(0);
    expect(backedOff(used, used.backOffMs, START_MS).backOffMs).toBe(
        12 * HOUR_MS,
    );
});

test.each([
    [{ downloadMbps: 100, uploadMbps: 20 }, 0, 500],
    [{ downloadMbps: 100, uploadMbps: 20 }, 19_700, 300],
    [{ downloadMbps: 100, uploadMbps: 20 }, 19_850, null],
    [{ downloadMbps: 1000, uploadMbps: 1000 }, 0, 5200],
    [{ monthlyCapMb: 50 }, 0, 50],
])("under %j with %i MB used, a test may use %s MB", (plan, usedMb, capMb) => {
    expect(testCapMb(plan, null, usedMb)).toBe(capMb);
});
