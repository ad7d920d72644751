import { expect, test } from "vitest";
import { longestRising } from "../../../src/ui/live/hosts/host-order";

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
