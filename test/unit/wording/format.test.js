import { expect, test } from "vitest";
import {
    formatDuration,
    formatMs,
    formatShare,
} from "../../../src/wording/format";
import { bandOf } from "../../../src/model/latency-band";

test("bands change at 50, 100, 200 and 500 ms", () => {
    expect(
        [49.9, 50, 99.9, 100, 199.9, 200, 499.9, 500].map(bandOf).join(" "),
    ).toBe("green lime lime yellow yellow orange orange red");
});

test("figures never round into a falsehood", () => {
    expect([null, 3.14, 16.9, 49.7].map((value) => formatMs(value))).toEqual([
        "–",
        "3.1",
        "17",
        "49",
    ]);
    expect(
        [0, 1, 5000, 99_950, 99_999, 100_000].map((part) =>
            formatShare(part, 100_000),
        ),
    ).toEqual(["0%", "<0.1%", "5.0%", "99.95%", ">99.99%", "100%"]);
    expect([2000, 90_000, 3_605_000, 90_000_000].map(formatDuration)).toEqual([
        "2 s",
        "1 min 30 s",
        "1 h",
        "1 d 1 h",
    ]);
});
