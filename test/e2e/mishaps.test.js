// What the browser, another tab or a slip can do to a page that runs. None may pass in silence.
import { readFileSync } from "node:fs";
import { connect } from "puppeteer-core";
import { expect, test } from "vitest";
import { startInternet } from "../network/internet.js";
import { startSite } from "../network/site.js";
import { startBareBrowser } from "./bare-browser.js";
import { checkUp } from "./check-up.js";
import { exportRows } from "./exports.js";
import { createDatabase } from "./in-page.js";
import { receiversOn } from "./receivers.js";
import {
    button,
    createWorld,
    downloadBy,
    namesIn,
    passRounds,
    quick,
    until,
    untilHealth,
    untilStatus,
    untilText,
    untilVerdict,
    watchAttribute,
    WITNESSES,
} from "./world.js";

const notices = (page) => page.locator("#notices");

async function openOutputs(page) {
    await button(page, "Alerts").click();
    await page.getByText("Send it elsewhere").click();
}

test("a config.json that cannot be read widens nobody's contacts, and its line is named", async () => {
    const good = JSON.stringify(quick("a", { addressUrl: false }), null, 1);
    const broken = good.replace('"addressUrl": false', "$&,");
    const { context, site, open } = await createWorld({ config: broken });
    const hosts = new Set();
    context.on("request", (request) =>
        hosts.add(new URL(request.url()).hostname),
    );
    const page = await open();
    await untilText(
        notices(page),
        /cannot be read, so none of its targets is probed.*line 11/s,
    );
    expect(await namesIn(page)).toEqual([]);

    site.config = `// Our own list\n${good}`;
    await page.reload();
    await untilStatus(page, "a", "ok");
    site.config = broken;
    await page.reload();
    await untilText(
        notices(page),
        /last good config\.json is in use.*line 11/s,
    );
    await passRounds(page, 3);
    expect(await namesIn(page)).toEqual(["a"]);
    expect([...hosts].filter(Boolean).sort()).toEqual(["a.test", "localhost"]);
});

test("a dialog that was open before another tab saved undoes nothing", async () => {
    const { internet, open } = await createWorld({ config: quick("a") });
    const hook = receiversOn(internet).add("hook.test");
    const [stale, other] = [await open(), await open()];
    await button(stale, "Targets").click();
    await button(other, "Targets").click();
    for (const [page, list] of [
        [other, "b=b.test"],
        [stale, "c=c.test"],
    ]) {
        await page.getByLabel("Paste a list").fill(list);
        await button(page, "Save").click();
        await untilStatus(stale, list[0], "ok");
    }
    await until(async () => (await namesIn(other)).sort(), ["a", "b", "c"]);

    await openOutputs(stale);
    await openOutputs(other);
    await other
        .getByLabel("Webhook", { exact: true })
        .fill("https://hook.test/");
    await button(other, "Test the webhook").click();
    await until(() => hook.got.length, 1);
    await button(stale, "Test the webhook").click();
    await until(() => hook.got.length, 2);
    await other.reload();
    await openOutputs(other);
    expect(
        await other.getByLabel("Webhook", { exact: true }).inputValue(),
    ).toBe("https://hook.test/");
});

test("site data that is cleared under a running page is told, and alerts go on", async () => {
    const { context, internet, site, open } = await createWorld({
        config: quick("ab"),
    });
    const hook = receiversOn(internet).add("hook.test");
    const page = await open();
    await openOutputs(page);
    await page
        .getByLabel("Webhook", { exact: true })
        .fill("https://hook.test/");
    await button(page, "Close").click();
    await untilText(page.locator("footer"), "also opens offline");
    await untilHealth(page, "healthy");

    await (
        await context.newCDPSession(page)
    ).send("Storage.clearDataForOrigin", {
        origin: new URL(site.url).origin,
        storageTypes: "all",
    });
    await untilText(
        notices(page),
        /cleared while the page was open.*alert settings/,
    );
    await untilText(notices(page), /deleted your history/);
    await page.evaluate(() =>
        document.dispatchEvent(new Event("visibilitychange")),
    );
    await untilText(page.locator("footer"), "no offline copy");
    internet.set("a.test", { reset: true });
    internet.set("b.test", { reset: true });
    await until(
        () => hook.got.map(({ body }) => JSON.parse(body).event).slice(0, 1),
        ["alert"],
        30_000,
    );
});

test("a probe worker that dies is replaced, and no old state is shown meanwhile", async () => {
    const { internet, open } = await createWorld({ config: quick("ab") });
    const page = await open();
    await untilHealth(page, "healthy");
    const levels = await watchAttribute(page, "data-health");
    await page
        .workers()
        .find((worker) => worker.url().startsWith("data:"))
        .evaluate(() => self.close());
    internet.set("b.test", { reset: true });
    await untilStatus(page, "b", "error");
    expect((await levels())[0]).toBe("unknown");
    await untilStatus(page, "a", "ok");
    expect(await page.locator("#incident-list").innerText()).not.toMatch(
        /connection/i,
    );
});

test("a history worker that dies is replaced", { tags: "full" }, async () => {
    const { context, open } = await createWorld({ config: quick("a") });
    await context.addInitScript(() => {
        const { postMessage } = Worker.prototype;
        Worker.prototype.postMessage = function (message) {
            if (message.job !== "export" || window.ended)
                return postMessage.call(this, message);
            window.ended = true;
            this.terminate();
        };
    });
    const page = await open();
    await untilStatus(page, "a", "ok");
    expect(await exportRows(page)).not.toEqual([]);
    expect(await page.evaluate(() => window.ended)).toBe(true);
});

// Playwright keeps its pages from being frozen.
test(
    "a freeze on plain HTTP is told, with what to do",
    { tags: "full" },
    async () => {
        const [internet, site] = [
            await startInternet(),
            await startSite({ config: quick("a") }),
        ];
        internet.mount("nas.lan", site.handler);
        const port = await startBareBrowser(internet, site);
        const browser = await connect({
            browserURL: `http://127.0.0.1:${port}`,
        });
        const page = await browser.newPage();
        await page.goto("http://nas.lan/");
        await page.waitForSelector("[data-status=ok]");
        const session = await page.createCDPSession();
        for (const state of ["frozen", "active"])
            await session.send("Page.setWebLifecycleState", { state });
        await expect
            .poll(() =>
                page.$eval("#notices", ({ textContent }) => textContent),
            )
            .toMatch(/froze this tab.*over HTTPS/);
        await browser.disconnect();
    },
);

test(
    "what an import that was cut off left behind is deleted",
    { tags: "full" },
    async () => {
        const world = await createWorld({ config: quick("a") });
        for (const name of ["netwatch:/#cut-off", "netwatch:/a/#not-ours"])
            await createDatabase(world, { version: 1, chunks: [] }, name);
        const page = await world.open();
        await until(
            () =>
                page.evaluate(async () =>
                    (await indexedDB.databases())
                        .map(({ name }) => name)
                        .sort(),
                ),
            ["netwatch:/", "netwatch:/a/#not-ours"],
            45_000,
        );
    },
);

test(
    "a check-up leads with an outage, and knows what is set after a reload and in a paused second tab",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({
            config: quick([..."abcd", WITNESSES[0]], {
                nameCheckUrl: "https://*.names.test/",
            }),
        });
        const page = await open();
        await untilHealth(page, "healthy");
        await button(page, "Pause").click();
        const second = await open();
        await untilStatus(second, "a", "paused");
        expect(await checkUp(second)).toMatchObject({
            connection: "unknown",
            router: "ok",
            dns: "ok",
        });
        await second.close();

        await button(page, "Resume").click();
        internet.set("*", { hang: true });
        await page.reload();
        await untilVerdict(page, "local down");
        expect(await checkUp(page)).toMatchObject({
            connection: "fault",
            dns: "unknown",
        });
        expect(
            await page.locator("[data-check=router]").innerText(),
        ).not.toMatch(/add its address/i);
        expect(await page.locator("[data-check=dns]").innerText()).not.toMatch(
            /check is off/,
        );
    },
);

test("Export config.json keeps the plan", async () => {
    const plan = { downloadMbps: 50, uploadMbps: 10 };
    const page = await (
        await createWorld({ config: quick("a", { plan }) })
    ).open();
    await button(page, "Targets").click();
    expect(
        JSON.parse(
            readFileSync(await downloadBy(page, "Export config.json"), "utf8"),
        ).plan,
    ).toMatchObject(plan);
});
