import { expect, test } from "vitest";
import { openBlank, runInPage } from "./in-page.js";
import { receiversOn } from "./receivers.js";
import {
    button,
    createWorld,
    expectAccessible,
    passRounds,
    quick,
    until,
    untilStatus,
    untilText,
} from "./world.js";

test("each output is set and tested in the dialog, and a test arrives once", async () => {
    const { internet, open } = await createWorld({ config: quick("ab") });
    const line = receiversOn(internet);
    const [hook, ntfy, blind, metrics] = [
        line.add("hook.test"),
        line.add("ntfy.test"),
        line.add("blind.test", false),
        line.add("metrics.test"),
    ];
    const page = await open();
    await untilStatus(page, "a", "ok");
    await passRounds(page, 2);
    expect(
        await page.evaluate(async () =>
            (await indexedDB.databases()).map(({ name }) => name),
        ),
    ).toEqual(["netwatch:/"]);

    await button(page, "Alerts").click();
    await page.getByText("Send it elsewhere").click();
    await page.getByLabel("This site's name").fill("<b>Shop</b>");
    const tryOut = async (name, address, expected) => {
        const output = page.locator(`[data-output=${name}]`);
        await output.locator("input").fill(address);
        await button(page, `Test the ${name}`).click();
        await untilText(output.locator(".outcome"), expected);
    };
    await tryOut("webhook", "ftp://hook.test/", "starts with https://");
    await tryOut("webhook", "https://:t%C3%B6ken@hook.test/a", "Delivered");
    expect(hook.got).toMatchObject([
        {
            url: "/a",
            headers: {
                "content-type": "application/json",
                authorization: `Basic ${Buffer.from(":töken").toString("base64")}`,
            },
        },
    ]);
    expect(JSON.parse(hook.got[0].body)).toMatchObject({
        event: "test",
        site: "<b>Shop</b>",
    });
    await tryOut("webhook", "https://blind.test/", "Sent, not confirmed");
    expect(blind.got.length).toBe(1);
    await tryOut("webhook", "https://ntfy.test/topic", "Delivered");
    expect(ntfy.got.map(({ body }) => body)).toEqual([
        expect.stringMatching(/^<b>Shop<\/b>: This is a test/),
    ]);
    metrics.status = 404;
    await tryOut("metrics", "https://metrics.test/write", "404");
    internet.set("gone.test", { reset: true });
    await tryOut("heartbeat", "https://gone.test/", "was not reached");
    await page.getByText("Rules").click();
    await button(page, "Add a limit for a target").click();
    await expectAccessible(page);

    await page
        .getByLabel("Heartbeat", { exact: true })
        .fill("https://hook.test/beat");
    await page.keyboard.press("Escape");
    await until(() => hook.got.at(-1).url, "/beat");
    await page.reload();
    await button(page, "Alerts").click();
    await page.getByText("Send it elsewhere").click();
    await untilText(page.locator("[data-output=heartbeat]"), "Delivered");
    await passRounds(page, 3);
    expect(hook.got.filter(({ url }) => url === "/beat").length).toBe(1);
});

test(
    "a target's own limit is set in the dialog, and every tab hears that its alert was refused",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({
            config: quick("abc", { webhookUrl: "https://hook.test/" }),
        });
        const hook = receiversOn(internet).add("hook.test");
        hook.status = 400;
        const [other, page] = [await open(), await open()];
        await button(page, "Alerts").click();
        await page.getByText("Rules").click();
        await button(page, "Add a limit for a target").click();
        await page.getByLabel("Target", { exact: true }).selectOption("b");
        await page.locator("[name=forS]").fill("3");
        await page.keyboard.press("Tab");
        await untilText(page.getByRole("dialog"), "from 10 to 3600");
        await page.locator("[name=forS]").fill("10");
        await page.keyboard.press("Escape");

        internet.set("b.test", { delayMs: 200 });
        await until(() => hook.got.length, 1, 25_000);
        for (const tab of [other, page])
            await untilText(tab.locator("#notices"), "dropped");
        expect(hook.got.map(({ body }) => JSON.parse(body))).toMatchObject([
            { event: "alert", cause: "limit", title: "b over 150 ms" },
        ]);
    },
);

test("a server's Retry-After is read across origins", async () => {
    const { internet, open } = await createWorld({
        config: quick("a", { heartbeatUrl: "https://beat.test/" }),
    });
    const beats = receiversOn(internet).add("beat.test");
    Object.assign(beats, { status: 429, headers: { "retry-after": "900" } });
    const page = await open();
    await until(
        () =>
            page.evaluate(
                () =>
                    JSON.parse(
                        localStorage["netwatch:/:heartbeat-result"] ?? "{}",
                    ).waitMs,
            ),
        900_000,
    );
});

test(
    "the outbox is bounded, gives up its oldest, and counts them",
    { tags: "full" },
    async () => {
        const page = await openBlank(await createWorld());
        expect(
            await runInPage(page, "test/e2e/fill-outbox.js", "overfill"),
        ).toEqual({
            dropped: 5,
            payload: "line 5\n",
            count: 20_000,
            untilMs: 30_000,
        });
    },
);

test("the part of a payload that was sent is not sent again after a reload", async () => {
    const page = await openBlank(await createWorld());
    expect(
        await runInPage(page, "test/e2e/fill-outbox.js", "shortened"),
    ).toEqual(["d\n", "e\n"]);
});

test("a click that leaves a field is not lost, and a refusal is seen before the dialog closes", async () => {
    const page = await (await createWorld({ config: quick("a") })).open();
    await button(page, "Alerts").click();
    await page.getByText("Send it elsewhere").click();
    const dialog = page.getByRole("dialog");
    const field = page.getByLabel("Webhook", { exact: true });
    await field.fill("nonsense");
    await button(page, "Close").click();
    await untilText(dialog, "Not saved");

    // The message goes when the field is left, which moves all that is below it.
    await field.fill("");
    await button(page, "Test the metrics").click({ position: { x: 9, y: 2 } });
    await untilText(dialog, "Enter an address first");
    await page.getByLabel("Metrics", { exact: true }).fill("https://m.test/");
    await button(page, "Close").click();
    await until(() => dialog.count(), 0);
    await button(page, "Alerts").click();
    await untilText(dialog.locator(".outputs summary"), "metrics");
});
