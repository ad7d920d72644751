import { expect, test } from "vitest";
import { testifyOnDrop } from "../../../src/engine/blame/drop-testimony";

const reading = (sentMs, elapsedMs, rating, outcome = "answered") => ({
    sentMs,
    elapsedMs,
    outcome,
    rating,
    excessMs: elapsedMs - 80,
});

test.each([
    ["waiting", 1000, "unsure"],
    ["abandoned", 7000, "suffering"],
])(
    "a router whose page has been slow before, and whose only probe in a drop is %s",
    (outcome, elapsedMs, testimony) => {
        const router = {
            baseline: { medianMs: 80, spreadMs: 10 },
            readings: [
                reading(0, 900, "late"),
                ...[2000, 4000, 6000].map((ms) => reading(ms, 80, "on-time")),
                reading(12_000, elapsedMs, "excused", outcome),
            ],
        };
        const drop = { startMs: 9000, endMs: 22_000 };
        expect(testifyOnDrop(router, drop)).toBe(testimony);
    },
);
