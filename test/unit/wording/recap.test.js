import { expect, test } from "vitest";
import { recapOf } from "../../../src/wording/recap";
import { incident } from "../builders.js";

test.each([
    [[], ""],
    [
        [incident(10, 11.5, { status: "ongoing" })],
        "1 drop at 10, for 1.5 s so far, on your provider's side.",
    ],
    [
        [
            incident(10, 40),
            incident(90, 120, {
                downMs: 17_000,
                drops: [
                    { startMs: 90_000, endMs: 100_000 },
                    { startMs: 113_000, endMs: 120_000 },
                ],
            }),
        ],
        "3 drops since 10, 47 s in all, on your provider's side.",
    ],
    [
        [
            incident(10, 20),
            incident(30, 40, { verdict: "modem" }),
            incident(50, 60, { verdict: "connection" }),
        ],
        "3 drops since 10, 30 s in all: 1 on your provider's side, 1 at the modem or its line, 1 at an unknown place.",
    ],
    [
        [
            incident(5, 9, { ownDoing: true }),
            incident(10, 70, { verdict: "dns" }),
            incident(80, 200, { verdict: "local", symptom: "lossy" }),
        ],
        "DNS down at 10, for 1 min. Losing packets at 80, for 2 min, in your own network. 1 incident of your own doing.",
    ],
])("recap %#", (incidents, recap) => {
    expect(recapOf(incidents, (timeMs) => String(timeMs / 1000))).toBe(recap);
});
