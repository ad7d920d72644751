import fc from "fast-check";
import { expect, test } from "vitest";
import {
    importFile,
    importText,
} from "../../../../src/settings/lists/import-targets";
import { SAMPLES } from "./samples.js";

const pairs = (imported) =>
    imported.targets?.map(({ name, url }) => `${name} ${url}`) ??
    imported.reason;

test.each(Object.entries(SAMPLES))(
    "%s gives what it monitors, and no secret",
    async (kind, { text, targets, notes }) => {
        const imported = await importText(text, []);
        expect([imported.kind, pairs(imported)]).toEqual([kind, targets]);
        expect(imported.problems).toEqual(
            notes.map((note) => expect.stringMatching(note)),
        );
        expect(JSON.stringify(imported)).not.toMatch(/hu.?sh/);
        expect(
            await importFile(
                Buffer.from(
                    `\ufeff${text.replaceAll("\n", "\r\n")}`,
                    "utf16le",
                ),
                [],
            ),
        ).toEqual(imported);
    },
);

test.each([
    [
        "file_sd as JSON",
        '[{"targets":["https://a.test"],"labels":{"name":"A"}}]',
    ],
    [
        "Gatus in Helm values",
        "config:\n  endpoints:\n    - { name: A, url: a.test, conditions: [] }",
    ],
    [
        "Upptime in a code fence",
        "```yaml\nsites:\n  - { name: A, url: a.test }\n```",
    ],
    ["one description", "a.test A"],
])("%s is read", async (_name, text) => {
    expect(pairs(await importText(text, []))).toEqual(["A https://a.test/"]);
});

test("text that was copied from a page or a terminal reads like a clean one", async () => {
    expect(
        pairs(
            await importText("\x1b[32ma.test\u00a0Head\u00a0office\x1b[0m", []),
        ),
    ).toEqual(["Head office https://a.test/"]);
});

test("bare names are still a list", async () => {
    expect(pairs(await importText("nas\nPrinter=laser", []))).toEqual([
        "nas http://nas/",
        "Printer http://laser/",
    ]);
});

test.each([
    [
        "a compose file",
        "services:\n  web:\n    image: registry.test/web\n    ports:\n      - 80:80",
    ],
    ["an inventory", "all:\n  hosts:\n    a.test:\n      user: root"],
    ["an INI file", "[server]\nmode = fast\nhost = a.test\nlevel = debug"],
    ["variables", "DB_HOST=db.test\nDB_PASSWORD=hush\nDEBUG=true"],
    [
        "an INI file of addresses",
        "[help]\nHome=https://a.test\nBugs=https://b.test",
    ],
    ["a table of numbers and words", "1\tred\n2\thost\n3\tgreen\n4\tblue"],
    [
        "a table of keys",
        "mail.max_size\tlarge\nmail.keep_days\tfew\nlog.to_disk\tall",
    ],
    ["an assignment", 'routes.map += ("/a" => "/b")'],
    ["an index of fonts", "one.pfb -maker-one-medium\ntwo.pfb -maker-two-bold"],
    ["a list of files", "notes.txt\nindex.html\nlibc.so"],
    ["a list of paths", "certs/one.crt\ncerts/two.crt"],
    ["prose", "Dear all,\nthe shop at shop.test is slow.\nRegards"],
    [
        "a server's log",
        '10.0.0.1 - - [01/Jan/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 5\n'.repeat(
            3,
        ),
    ],
    ["a DNS zone", "a.test 300 IN A 10.0.0.1\nb.test 300 IN A 10.0.0.2"],
    [
        "a script",
        '#!/bin/sh\nset -e\nfor host in a b; do\n  ping "$host"\ndone',
    ],
    [
        "a table of something else",
        "date,amount\n2026-01-01,12.5\n2026-01-02,13.5",
    ],
    [
        "other JSON",
        JSON.stringify(
            Array.from({ length: 100 }, (_, id) => ({ id, colour: "red" })),
        ),
    ],
])("%s is refused in one sentence", async (_name, text) => {
    expect(await importText(text, [])).toEqual({
        ok: false,
        reason: expect.stringMatching(/^It is none of the lists[^.]*\.$/),
    });
});

test.each([
    ["nas\nprinter", [expect.stringContaining("single words")]],
    ["nas\na.test", []],
    ["host\nnas\nprinter", []],
])(
    "a file of %j is read, with a warning if nothing shows it to be a list",
    async (text, problems) => {
        const imported = await importFile(new TextEncoder().encode(text), []);
        expect([imported.targets.length, imported.problems]).toEqual([
            2,
            problems,
        ]);
    },
);

const laughs = Array.from(
    { length: 12 },
    (_, level) =>
        `l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`)}]`,
);

test.each([
    [
        "aliases that multiply",
        `l0: &l0 x\n${laughs.join("\n")}\nsites: *l12`,
        /too many aliases/,
    ],
    ["deep brackets", `sites: ${"[".repeat(100_000)}`, /nested/],
    ["deep dashes", `sites:\n${"- ".repeat(100_000)}x`, /nested/],
    [
        "deep indents",
        `sites:\n${Array.from({ length: 1000 }, (_, depth) => `${" ".repeat(depth + 1)}a:`).join("\n")}`,
        /nested/,
    ],
    [
        "a megabyte of entries",
        `sites:\n${"- a\n".repeat(250_000)}`,
        /far longer/,
    ],
    [
        "broken YAML",
        'sites:\n  - name: A\n    url: "https://hush\n',
        /^It is not valid YAML at line \d \([a-z ]+\)\.$/,
    ],
    [
        "a list of blocked hosts",
        "0.0.0.0 ads.test\n".repeat(50_000),
        /at most 256/,
    ],
])("%s is refused with its cause", async (_name, text, reason) => {
    expect((await importText(text, [])).reason).toMatch(reason);
});

test("256 entries may share their defaults", async () => {
    const entries = Array.from(
        { length: 256 },
        (_, index) => `  - { <<: *usual, url: h${index}.test }`,
    );
    expect(
        (
            await importText(
                `a: &a [x]\nusual: &usual { conditions: *a }\nendpoints:\n${entries.join("\n")}`,
                [],
            )
        ).targets.length,
    ).toBe(256);
});

test("a file with a piece cut out never throws", async () => {
    const cut = fc.tuple(
        fc.constantFrom(...Object.values(SAMPLES)),
        fc.nat(900),
        fc.nat(60),
    );
    await fc.assert(
        fc.asyncProperty(cut, async ([{ text }, from, length]) => {
            const imported = await importText(
                text.slice(0, from) + text.slice(from + length),
                [],
            );
            expect(imported.ok ? imported.kind : imported.reason).not.toBe("");
        }),
        { numRuns: 200 },
    );
});
