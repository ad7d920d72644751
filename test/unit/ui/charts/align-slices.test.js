import { expect, test } from "vitest";
import { alignSlices } from "../../../../src/ui/charts/align-slices";

test("a gap breaks a host's own line, and another host's times do not", () => {
    const [first, second, other] = [0, 100, 50].map((timeMs) => ({
        timeMs,
        spanMs: 10,
    }));
    expect(alignSlices([[first, second], [other]])).toEqual({
        timesMs: [5, 10, 55, 105],
        columns: [
            [first, null, undefined, second],
            [undefined, undefined, other, undefined],
        ],
    });
});
