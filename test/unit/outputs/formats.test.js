import { beforeEach, expect, test, vi } from "vitest";
import { mixedContentOptions } from "../../../src/measure/requests/local-route";
import { answerOf, deliveryOf } from "../../../src/outputs/delivery";
import { serverAddress } from "../../../src/outputs/server-address";
import { formatOf } from "../../../src/outputs/formats";
import { testRequest } from "../../../src/outputs/webhook";
import { about } from "../engine/scripts.js";

const NASTY =
    "<!channel> @everyone **[a](https://x.test)** `b` & {{DATE(0)}}\n# c";
const requestTo = (url, site = NASTY) => testRequest({ id: "", url }, site, 0);
const DISCORD = "https://discord.com/api/webhooks/1/t";
const SLACK = "https://hooks.slack.com/services/T/B/x";
const TELEGRAM = "https://api.telegram.org/bot1:t?chat_id=-5&parse_mode=HTML";
const TEAMS = "https://a.b.environment.api.powerplatform.com/powerautomate/x";
beforeEach(() =>
    vi.stubGlobal("location", new URL("https://netwatch.example/")),
);

test.each([
    [DISCORD, "discord"],
    [`${DISCORD}/slack`, "discord"],
    [SLACK, "slack"],
    [TELEGRAM, "telegram"],
    ["http://push.lan/message?token=A", "gotify"],
    [TEAMS, "teams"],
    ["https://ntfy.sh/t", "text"],
    ["https://discord.com.example.org/", "json"],
])("%s is %s, unless a format was set", (url, format) => {
    expect([formatOf({ url }), formatOf({ url, format: "json" })]).toEqual([
        format,
        "json",
    ]);
});

test("a name is no mention, link or markup", () => {
    const [discord, slack, teams] = [DISCORD, SLACK, TEAMS].map((url) =>
        JSON.parse(requestTo(url).body),
    );
    expect(discord).toMatchObject({ allowed_mentions: { parse: [] } });
    expect(discord.content.replace(/\\./g, "")).not.toMatch(
        /[<>@*[\]`#]|:\/\//,
    );
    expect(discord.content.replace(/\\(.)/g, "$1")).toContain(NASTY);
    expect(slack).toMatchObject({
        mrkdwn: false,
        text: expect.stringMatching(/^&lt;!channel&gt; .* &amp; /),
    });
    const { body } = teams.attachments[0].content;
    expect(body.map(({ inlines: [{ type }] }) => type)).toEqual([
        "TextRun",
        "TextRun",
    ]);
    expect(JSON.stringify(body)).not.toContain("{{");

    const { url, body: form } = requestTo(TELEGRAM);
    const { text, entities, ...rest } = Object.fromEntries(
        new URLSearchParams(form),
    );
    expect([url, rest.chat_id, rest.parse_mode]).toEqual([
        "https://api.telegram.org/bot1:t/sendMessage?chat_id=-5",
        "-5",
        undefined,
    ]);
    expect(JSON.parse(entities)).toEqual([
        { type: "code", offset: 0, length: text.length },
    ]);
});

test.each([
    [DISCORD, 2000, (body) => JSON.parse(body).content],
    [SLACK, 4000, (body) => JSON.parse(body).text],
    [TELEGRAM, 4096, (body) => new URLSearchParams(body).get("text")],
])("%s gets at most %i characters, cut between two", (url, limit, textOf) => {
    const text = textOf(requestTo(url, "😀<".repeat(3000)).body);
    expect(text.length).toEqual(about(limit - 2, 2));
    expect(text).toMatch(/(😀|<|&lt;)…$/u);
});

test.each([
    ['{"message":"x","retry_after":1.25}', 1250],
    ['{"ok":false,"parameters":{"retry_after":31}}', 31_000],
])("a 429 with %s waits %i ms", async (body, retryAfterMs) => {
    expect(
        deliveryOf(await answerOf(new Response(body, { status: 429 })), 0),
    ).toMatchObject({ outcome: "deferred", retryAfterMs });
});

test.each([
    [
        "https://me:t%3D%3D@i.test/api/v2/write?bucket=b&precision=s",
        "Token t==",
        "https://i.test/api/v2/write?bucket=b",
    ],
    [
        "https://me:pw@i.test/api/v2/write?bucket=db",
        "Token me:pw",
        "https://i.test/api/v2/write?bucket=db",
    ],
    [
        "https://i.test/write?db=n&precision=s",
        null,
        "https://i.test/write?db=n",
    ],
    ["https://t@i.test/api/v2/write", "Token t", "https://i.test/api/v2/write"],
    [
        "https://i.test/api/v2/write?token=a+b",
        "Token a+b",
        "https://i.test/api/v2/write",
    ],
    [
        "https://me:pw@i.test/write?db=n",
        `Basic ${btoa("me:pw")}`,
        "https://i.test/write?db=n",
    ],
])("%s is sent with %s", (address, authorization, url) => {
    expect(serverAddress(address)).toEqual({
        authorization,
        url: new URL(url),
    });
});

test.each([
    ["http://metrics.lan/", { targetAddressSpace: "local" }],
    ["http://192.168.1.5/", {}],
    ["https://metrics.lan/", {}],
])("from an HTTPS page, %s needs %j", (url, options) => {
    expect(mixedContentOptions(url)).toEqual(options);
});

test.each([
    [DISCORD, undefined, ""],
    [`${DISCORD}/slack`, undefined, ""],
    [`${DISCORD}/slack`, "slack", "/slack"],
])(
    "%s as %s goes to version 10, which gives its wait in seconds, as JSON",
    (url, format, end) => {
        expect(testRequest({ id: "", url, format }, "", 0)).toMatchObject({
            url: `https://discord.com/api/v10/webhooks/1/t${end}`,
            headers: { "Content-Type": "application/json" },
        });
    },
);

test.each([
    ["OK", "confirmed"],
    ["OK (not found)", "deferred"],
])("a heartbeat that gets 200 %s is %s", async (body, outcome) => {
    expect(
        deliveryOf(await answerOf(new Response(body), true), 0).outcome,
    ).toBe(outcome);
});

test("the advice for Gotify 2 is a list in brackets", () => {
    expect(requestTo("https://gotify.test/?token=A").advice[403]).toContain(
        '["https://netwatch.example"] in Gotify 2',
    );
});
