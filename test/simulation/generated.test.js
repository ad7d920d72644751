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
