import { expect, test } from "vitest";
import { fitnessOf } from "../../../src/model/figures/fitness";

const SOUND = {
    latencyMs: 20,
    jitterMs: 3,
    lossPercent: null,
    troublePercent: 0,
};

test.each([
    [{}, "good good good"],
    [{ latencyMs: 60 }, "good good good"],
    [{ latencyMs: 61 }, "good fair good"],
    [{ latencyMs: 600 }, "poor poor fair"],
    [{ jitterMs: 40 }, "fair poor good"],
    [{ lossPercent: 2.5 }, "fair poor fair"],
    [{ latencyMs: null, troublePercent: 100 }, "poor poor poor"],
    [{ latencyMs: null }, ""],
])("calls, games and streaming with %j", (figures, grades) => {
    expect(
        fitnessOf({ ...SOUND, ...figures })
            .map(({ grade }) => grade)
            .join(" "),
    ).toBe(grades);
});
