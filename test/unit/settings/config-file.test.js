import fc from "fast-check";
import { expect, test } from "vitest";
import {
    configOf,
    parseConfig,
} from "../../../src/settings/config/config-file";
import { NO_ENDPOINTS } from "../../../src/settings/config/endpoints";
import { DEFAULT_SETTINGS, planOf } from "../../../src/settings/settings";
import { settings } from "./arbitraries.js";

const parse = (json) => parseConfig(JSON.stringify(json));

test("the defaults are 22 internet hosts, the modem and a detected gateway", () => {
    const { targets } = planOf(parse({ version: 1 }).settings);
    expect(targets.filter(({ role }) => role === "internet")).toHaveLength(22);
    expect(targets.slice(22).map(({ name }) => name)).toEqual([
        "Local CPE",
        "Local Gateway",
        "Outer Router",
    ]);
    expect(
        targets.filter(({ pinned }) => pinned).map(({ name }) => name),
    ).toEqual(["datavi.be"]);
});

test("targets may be one string, and roles follow the address", () => {
    const { targets } = parse({
        targets: "Office=example.org\r\n\n10.0.0.9",
    }).settings;
    expect(targets.map(({ name, url, role }) => [name, url, role])).toEqual([
        ["Office", "https://example.org/", "internet"],
        ["10.0.0.9", "http://10.0.0.9/", "lan"],
    ]);
});

test("listing a gateway turns detection off", () => {
    expect(
        planOf(
            parse({ targets: [{ url: "10.1.1.1", role: "gateway" }] }).settings,
        ).targets,
    ).toHaveLength(1);
});

test.each([
    [
        { intervalMs: 499 },
        /^intervalMs must be a whole number from 500 to 60000/,
    ],
    [{ timeoutMs: "fast" }, /^timeoutMs must be/],
    [{ intervalMS: 900 }, /intervalMS.*not a known key/],
    [{ version: 2 }, /^version/],
])("%j is reported, and the defaults stand", (json, message) => {
    expect(parse(json)).toEqual({
        settings: DEFAULT_SETTINGS,
        problems: [expect.stringMatching(message)],
    });
});

test.each([
    ['{\n"targets": ["a.test"],\n}', /line 2 has one comma too many/],
    ['{\n"a": "/secret",\n"b": }', /line 3 has a fault/],
    ['{"intervalMs": 1000,\n"webhookUrl": secret}', /line 2 has a fault/],
    ["", /line 1/],
    ["[]", /JSON object/],
    ['{"targets": 7}', /targets must be a list/],
    ['{"Targets": "secret.test"}', /“Targets” is not a known key/],
    ['{"hosts": ["secret.test"]}', /belongs under "targets"/],
])(
    "%j cannot be read, so it gives no defaults and none of its secrets",
    (text, message) => {
        expect(() => parseConfig(text)).toThrow(message);
        expect(() => parseConfig(text)).not.toThrow(/secret/);
    },
);

test("a slip in a switch or in its name turns nothing on", () => {
    expect(parse({ detectGateway: "no" })).toMatchObject({
        settings: { detectGateway: false },
        problems: [
            expect.stringMatching(/^detectGateway must be true or false/),
        ],
    });
    expect(
        parse({ adressUrl: false, stunUrl: "stun:a.test" }).settings.endpoints,
    ).toEqual({
        ...NO_ENDPOINTS,
        stunUrl: "stun:a.test",
    });
});

test("comments read like a clean file", () => {
    expect(
        parseConfig(
            '// ours\n{ "intervalMs": 900, /* shop */ "targets": ["https://a.test/"] }',
        ),
    ).toEqual(parse({ intervalMs: 900, targets: ["https://a.test/"] }));
});

test("what is valid survives what is not", () => {
    const { settings, problems } = parse({
        intervalMs: 5000,
        targets: [{ url: "ftp://x" }, { url: "a.test", role: "boss" }],
    });
    expect([settings.intervalMs, settings.targets.length]).toEqual([5000, 1]);
    expect(problems).toEqual([
        expect.stringMatching(/^targets\[0\].*ftp/),
        expect.stringMatching(/^targets\[1\]: role/),
    ]);
});

test("the timeout is capped, with a notice only if it was asked for", () => {
    expect(planOf(parse({ intervalMs: 500 }).settings).timeoutMs).toBe(250);
    expect(parse({ intervalMs: 500 }).problems).toEqual([]);
    expect(parse({ timeoutMs: 1500 }).problems).toEqual([
        expect.stringMatching(/capped.*1000/),
    ]);
});

test("only the first 256 targets are watched, and that is said", () => {
    const { settings, problems } = parse({
        targets: Array.from({ length: 300 }, (_, index) => `h${index}.test`),
    });
    expect(settings.targets).toHaveLength(256);
    expect(problems).toEqual([expect.stringMatching(/at most 256/)]);
});

test("settings survive the trip through config.json", () => {
    fc.assert(
        fc.property(
            settings,
            (value) =>
                void expect(parse(configOf(value))).toEqual({
                    settings: { ...value, endpoints: NO_ENDPOINTS },
                    problems: [],
                }),
        ),
    );
});

test("any list gives a plan within the limits", () => {
    const anything = fc.jsonValue({ maxDepth: 3 });
    const config = fc.record({
        intervalMs: fc.oneof(fc.integer(), anything),
        timeoutMs: anything,
        targets: fc.array(anything),
    });
    fc.assert(
        fc.property(config, (json) => {
            const { intervalMs, timeoutMs } = planOf(parse(json).settings);
            expect(
                intervalMs >= 500 &&
                    intervalMs <= 60_000 &&
                    timeoutMs >= 100 &&
                    timeoutMs * 2 <= intervalMs,
            ).toBe(true);
        }),
    );
});

test.each([
    [{ downloadMbps: 100, testEveryMinutes: 60 }, []],
    [
        { downloadMbps: "fast" },
        ["plan was ignored: downloadMbps must be a number from 0.1 to 100000."],
    ],
    [
        { download: 100 },
        [
            expect.stringMatching(
                /^plan was ignored: it can hold only downloadMbps/,
            ),
        ],
    ],
    [[100], ["plan was ignored: it must be an object."]],
])("the plan %j gives %j", (plan, problems) => {
    const parsed = parseConfig(JSON.stringify({ plan }));
    expect([parsed.problems, parsed.settings.plan]).toEqual([
        problems,
        problems.length > 0 ? undefined : plan,
    ]);
});
