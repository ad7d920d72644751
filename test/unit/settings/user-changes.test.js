import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { choicesFormat } from "../../../src/settings/stored/saved-settings";
import { parseStored } from "../../../src/settings/stored/stored-value";
import {
    applyChanges,
    changesBetween,
    NO_CHANGES,
} from "../../../src/settings/user-changes";
import { target } from "../builders.js";
import { settings } from "./arbitraries.js";

const [a, b, c, mine] = ["a", "b", "c", "mine"].map((name) => target(name));
const of = (targets, extra) => ({
    intervalMs: 2000,
    timeoutMs: 1000,
    detectGateway: true,
    targets,
    ...extra,
});
const sorted = (value) => ({
    ...value,
    targets: value.targets.toSorted((x, y) => (x.id < y.id ? -1 : 1)),
});

function parseChoices(text) {
    const { value, problem } = parseStored(
        choicesFormat(() => []),
        text,
    );
    return { choices: value, status: problem ?? "ok" };
}

test("the changes between two settings turn one into the other", () => {
    fc.assert(
        fc.property(settings, settings, (deployed, wanted) => {
            expect(
                sorted(
                    applyChanges(
                        deployed,
                        changesBetween(deployed, wanted, NO_CHANGES),
                    ),
                ),
            ).toEqual(sorted(wanted));
        }),
    );
});

test("the deployer's later changes arrive under the user's", () => {
    const changes = changesBetween(
        of([a, b]),
        of([{ ...a, name: "Mine" }, mine]),
        NO_CHANGES,
    );
    expect(
        applyChanges(
            of([{ ...a, method: "GET" }, b, c], { intervalMs: 5000 }),
            changes,
        ),
    ).toEqual(
        of([{ ...a, name: "Mine", method: "GET" }, c, mine], {
            intervalMs: 5000,
        }),
    );
});

test("saving while config.json is away loses no earlier change", () => {
    const before = changesBetween(
        of([a, b]),
        of([{ ...a, name: "Mine" }]),
        NO_CHANGES,
    );
    const after = changesBetween(of([c]), of([c, mine]), before);
    expect(applyChanges(of([a, b]), after).targets).toEqual([
        { ...a, name: "Mine" },
        mine,
    ]);
});

test("damage costs only the damaged part", () => {
    const saved = {
        version: 1,
        intervalMs: "x",
        added: [{ name: "mine", url: mine.url }, 7],
        edited: { [a.id]: { role: "boss" } },
    };
    const { status, choices } = parseChoices(JSON.stringify(saved));
    expect([status, applyChanges(of([a]), choices.changes)]).toEqual([
        "damaged",
        of([a, mine]),
    ]);
    expect(
        ["{", "null", '{"version":5}'].map((text) => parseChoices(text).status),
    ).toEqual(["damaged", "damaged", "newer"]);
});

test("any stored JSON gives usable settings", () => {
    const keys = ["intervalMs", "added", "removed", "edited", "switches"];
    const stored = fc.dictionary(
        fc.constantFrom(...keys),
        fc.jsonValue({ maxDepth: 2 }),
    );
    fc.assert(
        fc.property(stored, (json) => {
            const { changes } = parseChoices(
                JSON.stringify({ ...json, version: 1 }),
            ).choices;
            expect(applyChanges(of([a]), changes).targets).toContainEqual(a);
        }),
    );
});

test("format 1 opens whole", () => {
    const { status, choices } = parseChoices(
        readFileSync("test/fixtures/settings-v1.json", "utf8"),
    );
    const url = "http://nas.local:5000/";
    const nas = {
        id: url,
        url,
        name: "NAS",
        role: "lan",
        method: "GET",
        pinned: true,
    };
    expect([status, choices.switches]).toEqual([
        "ok",
        {
            logAxis: true,
            utc: true,
            notify: true,
            sound: true,
            nameCheck: true,
            addressCheck: true,
            lowData: false,
            screenOn: false,
            folded: false,
        },
    ]);
    expect(applyChanges(of([a, b]), choices.changes)).toEqual({
        intervalMs: 3000,
        timeoutMs: 700,
        detectGateway: false,
        targets: [{ ...a, name: "Mine" }, nas],
    });
});
