import fc from "fast-check";
import { collectTargets } from "../../../src/settings/lists/target-entries";

const entry = fc.record({
    where: fc.constant("here"),
    name: fc.string({ unit: "grapheme", maxLength: 12 }),
    url: fc.oneof(
        fc.webUrl({ withQueryParameters: true }),
        fc.ipV4(),
        fc.constantFrom("a.test", "b.test", "c.test"),
    ),
    role: fc.constantFrom("internet", "gateway", "modem", "lan"),
    method: fc.constantFrom("HEAD", "GET"),
    pinned: fc.boolean(),
});

export const targets = fc
    .array(entry, { maxLength: 5 })
    .map((entries) => collectTargets(entries).targets);

export const settings = fc.record(
    {
        intervalMs: fc.integer({ min: 2000, max: 60_000 }),
        timeoutMs: fc.integer({ min: 100, max: 1000 }),
        detectGateway: fc.boolean(),
        targets,
    },
    { noNullPrototype: true },
);
