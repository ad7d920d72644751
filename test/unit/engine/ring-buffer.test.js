import fc from "fast-check";
import { expect, test } from "vitest";
import { createRing, newest, push } from "../../../src/core/ring-buffer";

test("a ring holds the tail of what was pushed, in order", () => {
    const sizes = fc.integer({ min: 1, max: 12 });
    fc.assert(
        fc.property(
            fc.array(fc.integer(), { maxLength: 60, size: "max" }),
            sizes,
            sizes,
            (items, capacity, count) => {
                const ring = createRing(capacity);
                for (const item of items) push(ring, item);
                expect(newest(ring, count)).toEqual(
                    items.slice(-Math.min(count, capacity)),
                );
                expect(ring.items.length).toBeLessThanOrEqual(capacity);
            },
        ),
    );
});
