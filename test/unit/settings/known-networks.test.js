import { expect, test } from "vitest";
import { BASELINES_FORMAT } from "../../../src/settings/stored/known-networks";
import { parseStored } from "../../../src/settings/stored/stored-value";

const parseBaselines = (json) =>
    parseStored(BASELINES_FORMAT, JSON.stringify(json)).value;

test("damaged baselines are left out, and sound ones kept", () => {
    const sound = {
        key: "",
        savedMs: 1,
        accepted: false,
        baselines: [["a", { medianMs: 20, spreadMs: 1 }]],
    };
    const damaged = [
        null,
        { ...sound, baselines: [["a", { medianMs: "20" }]] },
        { ...sound, baselines: [7] },
    ];
    expect(parseBaselines([...damaged, sound])).toEqual([sound]);
    expect([undefined, {}, "text"].map(parseBaselines)).toEqual([[], [], []]);
});
