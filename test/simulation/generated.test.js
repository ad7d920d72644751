import { expect, test } from "vitest";
import {
    calmScenario,
    inTurn,
    judge,
    playCalm,
} from "../network/model/scenarios.js";

test("generated faults are named rightly, and generated calm raises nothing", async () => {
    const results = await inTurn(100, (index) => judge(50_000 + index));
    expect(results.filter(({ right }) => right).length).toBeGreaterThanOrEqual(
        95,
    );
    expect(results.filter(({ wrongParty }) => wrongParty)).toEqual([]);
    expect(
        (
            await inTurn(4, (index) =>
                playCalm(
                    calmScenario(50_001 + index, { hostCount: 10 }),
                    3_600_000,
                ),
            )
        ).flat(),
    ).toEqual([]);
});

test.each([
    ["heavy loss on a mobile line is no wave of new connections", 201_356],
    ["heavy loss by satellite is not some connections hanging", 200_699],
    ["a lossy service is not called down for its stalls", 200_027],
])("%s", async (_, seed) => {
    expect(await judge(seed)).toMatchObject({ right: true });
});
