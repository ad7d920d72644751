import { expect, test } from "vitest";
import { longestRising, orderHosts } from "../../../src/core/host-order";

test.each([
    [[], []],
    [
        [1, 2, 3, 0],
        [0, 1, 2],
    ],
    [
        [3, 0, 1, 2],
        [1, 2, 3],
    ],
    [
        [0, 4, 1, 5, 2, 3],
        [0, 2, 4, 5],
    ],
])("of the places %j, the rows %j stay", (places, staying) => {
    expect([...longestRising(places)].sort()).toEqual(staying);
});

test.each([
    [0, "cba"],
    [12, "cab"],
    [500, "cab"],
])(
    "with %i ms of jitter, hosts at 50, 40 and 10 ms stand as %s",
    (jitterMs, order) => {
        const hosts = Object.entries({ a: 50, b: 40, c: 10 }).map(
            ([name, latencyMs]) => ({ name, latencyMs }),
        );
        expect(
            orderHosts(hosts, jitterMs)
                .map(({ name }) => name)
                .join(""),
        ).toBe(order);
    },
);
