import { expect, test } from "vitest";
import {
    availabilityText,
    troubleTime,
} from "../../../src/model/figures/time-totals";
import { incident } from "../builders.js";

const timeOf = (incidents, measuredMs = 100_000) =>
    troubleTime(incidents, { startMs: 100_000, endMs: 200_000 }, measuredMs);

test("only the drops inside the range are downtime, and they are not impaired time too", () => {
    const drops = [
        { startMs: 80_000, endMs: 90_000 },
        { startMs: 98_000, endMs: 103_000 },
    ];
    expect(
        timeOf([
            incident(80, 103, { verdict: "local", downMs: 15_000, drops }),
            incident(100, 150, { symptom: "slow" }),
        ]),
    ).toMatchObject({
        downMs: 3000,
        downBySide: { home: 3000, provider: 0 },
        impairedMs: 47_000,
        dnsMs: 0,
    });
});

test("the user's own doing is neither up nor down", () => {
    const time = timeOf([
        incident(100, 150, { ownDoing: true }),
        incident(160, 165),
        incident(170, 190, { symptom: "slow", ownDoing: true }),
    ]);
    expect([availabilityText(time), time.leftOutMs, time.impairedMs]).toEqual([
        "90%",
        50_000,
        0,
    ]);
    expect(
        availabilityText(timeOf([incident(100, 200, { ownDoing: true })])),
    ).toBe("–");
});

test("services and DNS are no downtime, and format 1 counts by its share inside", () => {
    expect(
        timeOf([
            incident(100, 200, { verdict: "service" }),
            incident(110, 120, { verdict: "dns" }),
            incident(180, 220, { drops: undefined, downMs: 10_000 }),
        ]),
    ).toMatchObject({ downMs: 5000, dnsMs: 10_000 });
});
