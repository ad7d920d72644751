import { expect, test } from "vitest";
import { lookUpProvider } from "../../../../src/measure/checks/provider-lookup";
import { SYSTEM_CLOCK } from "../../../../src/measure/time/clock";

const txt = (data) =>
    JSON.stringify({
        Status: 0,
        Answer: [
            { type: 5, data: "alias." },
            { type: 16, data },
        ],
    });
async function lookUp(address, ...answers) {
    const asked = [];
    const readText = async (url) => {
        asked.push(new URL(url).searchParams.get("name"));
        return answers.shift() ?? "";
    };
    return {
        provider: await lookUpProvider(
            { readText, clock: SYSTEM_CLOCK },
            "https://dns.test/q?ct=json",
            address,
        ),
        asked,
    };
}
const ORIGIN = txt(
    '"64500 64501 | 198.51.100.0/24 | DE | ripencc | 2001-01-01"',
);

test("an address leads to its system's number, and that to a name", async () => {
    expect(
        await lookUp(
            "198.51.100.7",
            ORIGIN,
            txt('"64500 | DE | ripencc | 2001-01-01 | Exam" "ple | Net, DE"'),
        ),
    ).toEqual({
        provider: { asn: 64500, name: "Example | Net" },
        asked: ["0.100.51.198.origin.asn.cymru.com", "AS64500.asn.cymru.com"],
    });
});

test("an IPv6 address is asked by nibbles, and only its /48", async () => {
    expect((await lookUp("2001:db8:c:d::a1")).asked).toEqual([
        `${"0.".repeat(20)}c.0.0.0.8.b.d.0.1.0.0.2.origin6.asn.cymru.com`,
    ]);
});

test.each([
    "",
    "<html>",
    "null",
    '{"Status":3}',
    '{"Answer":[{"data":7}]}',
    txt('"NA | |"'),
])("the answer %j names no provider", async (answer) => {
    expect((await lookUp("198.51.100.7", answer)).provider).toBe(null);
});

test.each([
    [`a\u202e\n${"b".repeat(500)}`, `a ${"b".repeat(78)}`],
    ["", "AS64500"],
])(
    "a name is bounded and on one line, and the number stands in for none",
    async (given, name) => {
        expect(
            (await lookUp("198.51.100.7", ORIGIN, txt(`"1 | | | | ${given}"`)))
                .provider.name,
        ).toBe(name);
    },
);

test.each([
    ["64501 | 198.51.0.0/16", "64500 | 198.51.100.0/24"],
    ["64500 | 198.51.100.0/24", "64501 | 198.51.0.0/16"],
])("of %s and %s, the longer prefix is the provider's", async (...records) => {
    const answer = JSON.stringify({
        Answer: records.map((record) => ({
            type: 16,
            data: `"${record} | DE"`,
        })),
    });
    expect((await lookUp("198.51.100.7", answer)).provider.asn).toBe(64500);
});
