import { expect, test } from "vitest";
import { openPage } from "../network/model/page.js";
import { ok, TIMEOUT } from "../unit/builders.js";
import { about, hit } from "../unit/engine/scripts.js";

const CUT = hit(TIMEOUT, "internet");

test("a target's own limit alerts once; Retry-After is honoured, and a 400 is dropped and told", async () => {
    const page = await openPage({
        choices: {
            limits: [{ targetId: "https://h1.test/", overMs: 150, forS: 10 }],
        },
    });
    const { hook } = page;
    const slow = hit(ok(200), "h1");
    Object.assign(hook, { status: 429, headers: { "retry-after": "9" } });
    await page.play(16, slow);
    expect(page.events()).toEqual(["alert"]);
    hook.status = 200;
    await page.play(15, slow);
    expect(hook.got[1].timeMs - hook.got[0].timeMs).toEqual(about(9600, 600));
    hook.status = 400;
    await page.play(600);
    expect(page.warnings).toEqual([expect.stringContaining("dropped")]);
    expect(hook.got).toMatchObject(
        ["alert", "alert", "recovery"].map((event) => ({
            event,
            id: hook.got[0].id,
            cause: "limit",
            title: "h1 over 150 ms",
        })),
    );
});

test("a service that is still down after a reload sends no recovery, until it answers", async () => {
    const page = await openPage({ choices: { causes: ["service"] } });
    const dead = hit({ status: "error" }, "h1");
    await page.play(10);
    await page.play(20, dead);
    await page.reload();
    await page.play(300, dead);
    expect(page.events()).toEqual(["alert"]);
    await page.play(150);
    expect(page.events()).toEqual(["alert", "recovery"]);
});

test("a cut with a reload in it reaches a webhook beyond the line as one message", async () => {
    const page = await openPage();
    await page.play(20);
    page.hook.cut = true;
    await page.play(70, CUT);
    await page.reload();
    await page.play(50, CUT);
    page.hook.cut = false;
    await page.play(120);
    expect(page.hook.got).toMatchObject([
        { event: "summary", cause: "isp", symptom: "down" },
    ]);
    const [{ start, end }] = page.hook.got;
    expect([start, end].map(Date.parse)).toEqual([
        about(20_000),
        about(144_000),
    ]);
});

test("a webhook that hangs holds up no other, and gets its message later", async () => {
    const got = [];
    const page = await openPage({
        choices: { webhooks: [{ id: "-2", url: "https://other.test/" }] },
        servers: {
            "other.test": ({ body }) => {
                got.push(JSON.parse(body).event);
                return new Response();
            },
        },
    });
    page.hook.cut = true;
    await page.play(20);
    await page.play(10, CUT);
    expect([got, page.events()]).toEqual([["alert"], []]);
    await page.play(60);
    page.hook.cut = false;
    await page.play(120);
    expect([got, page.events()]).toEqual([["alert", "recovery"], ["summary"]]);
});

test("renaming a host that is down is no new alert", async () => {
    const page = await openPage({ choices: { causes: ["service"] } });
    const dead = (name) => ["h1", "Shop"].includes(name) && TIMEOUT;
    await page.play(20);
    await page.play(20, dead);
    page.rename("https://h1.test/", "Shop");
    await page.play(60, dead);
    await page.play(90);
    expect(page.events()).toEqual(["alert", "recovery"]);
});

test("an outage that begins just before quiet hours and ends in them is told as over, with its downtime", async () => {
    const startMs = new Date(2026, 0, 1, 21, 59).getTime();
    const page = await openPage({
        startMs,
        choices: { quietHours: { from: 22 * 60, to: 22 * 60 + 5 } },
    });
    await page.play(30);
    page.hook.cut = true;
    await page.play(78, CUT);
    page.hook.cut = false;
    await page.play(400);
    expect(page.hook.got).toMatchObject([
        { event: "summary", downS: about(78, 1) },
        { event: "held", downS: about(78, 1) },
    ]);
});

test("no heartbeat leaves while the line is down, even from a page that is opened then", async () => {
    const beatsMs = [];
    const page = await openPage({
        outputs: { heartbeatUrl: "https://beat.test/" },
        servers: {
            "beat.test": () => (beatsMs.push(page.nowMs), new Response()),
        },
    });
    await page.play(60);
    await page.play(120, CUT);
    await page.reload();
    await page.play(116, CUT);
    await page.play(10);
    expect(beatsMs).toEqual([
        about(0, 3000),
        about(46_000, 3000),
        about(303_000, 3000),
    ]);
});
