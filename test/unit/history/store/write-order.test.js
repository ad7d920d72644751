import { expect, test } from "vitest";
import { expiredKeys, keyOf } from "../../../../src/history/store/write-order";

const [HOUR_MS, YEAR_MS] = [3_600_000, 365 * 86_400_000];
const NOW_MS = 50 * YEAR_MS;
const hours = (firstMs, count, runId) =>
    Array.from({ length: count }, (_, index) => [
        firstMs + index * HOUR_MS,
        runId,
        HOUR_MS,
    ]);
const real = hours(NOW_MS - 10 * HOUR_MS, 10, "real");

test.each([
    ["a right clock", real, NOW_MS, real.slice(0, 4)],
    [
        "a clock that is years ahead now",
        real,
        NOW_MS + YEAR_MS,
        real.slice(0, 5),
    ],
    ["little measuring, long ago", real.slice(0, 5), NOW_MS + YEAR_MS, []],
    [
        "a recent hour that was stamped years early",
        [...real, ...hours(0, 1, "early")],
        NOW_MS,
        real.slice(0, 4),
    ],
    [
        "old hours that were stamped years late",
        [...hours(99 * YEAR_MS, 2, "late"), ...real.slice(5)],
        NOW_MS,
        hours(99 * YEAR_MS, 2, "late"),
    ],
])("with 5 hours kept: %s", (_name, entries, nowMs, expired) => {
    expect(expiredKeys(entries, 5 * HOUR_MS, nowMs)).toEqual(
        new Set(expired.map(keyOf)),
    );
});
