import { expect, test } from "vitest";
import { startShare } from "../../../src/measure/worker/schedule";

const startsOf = (place) =>
    Array.from(
        { length: 500 },
        (_, round) => round + startShare(place, 24, round),
    );
const gapsIn = (values) =>
    values.slice(1).map((value, index) => value - values[index]);

test("no moment is far from a start, and each host keeps its pace", () => {
    const byHost = Array.from({ length: 24 }, (_, place) => startsOf(place));
    expect(
        Math.max(...gapsIn(byHost.flat().sort((a, b) => a - b))),
    ).toBeLessThan(2 / 24);
    const own = byHost.flatMap(gapsIn);
    expect(Math.min(...own)).toBeGreaterThanOrEqual(0.76);
    expect(Math.max(...own)).toBeLessThanOrEqual(1.9);
});

test.each([1, 0.83, 0.5, 3])(
    "something that recurs every %f intervals meets each host as often as chance has it",
    (period) => {
        for (let place = 0; place < 24; place++) {
            const met = startsOf(place).filter(
                (start) => (start / period) % 1 < 0.2,
            );
            expect(met.length / 500).toBeLessThan(0.3);
        }
    },
);
