import { expect, test } from "vitest";
import { proveRefusal } from "../../../../src/measure/checks/refusal-proof";
import { seededRandom } from "../../../network/random.js";

const TRIES = 200;
/** How many times as long the browser's own work takes. */
const [IDLE, BUSY] = [1, 7];

/** How many proofs succeed where a refusal takes the browser a fifth more work than the control, and `tripMs` on the network. */
async function proofs(slowness, tripMs) {
    const random = seededRandom(1);
    const send = ({ url }) => {
        const ownMs = slowness * (1.4 + random.exponential(0.5));
        const totalMs = new URL(url).port ? ownMs : 1.2 * ownMs + tripMs;
        return {
            ended: Promise.resolve({ outcome: "refused", totalMs }),
            close() {},
        };
    };
    const io = {
        pool: { send },
        clock: { async sleep() {}, within: (promise) => promise },
        mayUseRefusals: () => true,
    };
    let count = 0;
    for (let number = 0; number < TRIES; number++)
        if (await proveRefusal(io, "http://192.168.1.1/")) count++;
    return count;
}

test.each([IDLE, BUSY])(
    "a blocked router proves nothing where the browser takes %i times as long",
    async (slowness) => expect(await proofs(slowness, 0)).toBe(0),
);

test.each([
    [2, IDLE],
    [14, BUSY],
])(
    "a router that refuses after %i ms proves itself where the browser takes %i times as long",
    async (tripMs, slowness) =>
        expect(await proofs(slowness, tripMs)).toBeGreaterThan(0.95 * TRIES),
);
