import { expect, test } from "vitest";
import { Segment } from "../../network/packet/segment.js";
import { seededRandom } from "../../network/random.js";

function segment(conditions) {
    const made = new Segment("down", seededRandom(1));
    made.set(conditions, 0);
    return made;
}

test("a rate limit queues packets, and drops those that find the buffer full", () => {
    const limited = segment({ mbps: { down: 1 }, bufferMs: 25 });
    expect([0, 0, 0, 0, 100].map((atMs) => limited.pass(1250, atMs))).toEqual([
        10,
        20,
        30,
        null,
        110,
    ]);
});

test.each([undefined, 4])(
    "19%% of round trips is 10%% each way, in bursts of %s",
    (burstPackets) => {
        const lossy = segment({ loss: 0.19, burstPackets });
        const fates = Array.from({ length: 50_000 }, () =>
            lossy.pass(60, 0) === null ? "x" : ".",
        ).join("");
        const runs = fates.match(/x+/g);
        expect(runs.join("").length / fates.length).toBeCloseTo(0.1, 1);
        expect(runs.join("").length / runs.length).toBeCloseTo(
            burstPackets ?? 1.1,
            0,
        );
    },
);
