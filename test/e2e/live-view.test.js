import { expect, test } from "vitest";
import {
    button,
    createWorld,
    expectAccessible,
    latencyOf,
    namesIn,
    passRounds,
    quick,
    row,
    sleep,
    untilHealth,
    untilStatus,
    untilText,
    watchAttribute,
} from "./world.js";

test("the defaults: 22 internet hosts, then the local ones, which count in no figure", async () => {
    const { internet, open } = await createWorld();
    internet.set("*", (host) =>
        /^(192\.168|10)\./.test(host) && host !== "192.168.8.1"
            ? { hang: true }
            : { delayMs: 10 },
    );
    const page = await open();
    await untilHealth(page, "healthy");
    await untilStatus(page, "Local CPE", "unreached");
    const names = await namesIn(page, "#internet");
    expect([names.length, names[0]]).toEqual([22, "datavi.be"]);
    expect(await namesIn(page, "#local")).toEqual([
        "Local Gateway",
        "Local CPE",
    ]);
    expect(
        await row(page, "Local Gateway").getByRole("link").getAttribute("href"),
    ).toBe("http://192.168.8.1/");
    await untilText(page.locator("#reachable"), "22 / 22");
    await page.locator("[data-connection] .fold").click();
    expect((await page.locator("#local").boundingBox()).y).toBeLessThan(1000);
    for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        await expectAccessible(page);
    }
});

test("figures and words follow the network into an outage and out of it", async () => {
    const { internet, open } = await createWorld({ config: quick("ab") });
    internet.set("b.test", { delayMs: 220 });
    const page = await open();
    await untilText(row(page, "b"), /2\d\d ms\s+slow/);
    expect(await latencyOf(page, "b")).toBeGreaterThanOrEqual(220);
    await untilText(page.locator("#now-figures"), /^1\d \/ 1\d\d \/ 2\d\d ms$/);

    internet.set("a.test", { reset: true });
    internet.set("b.test", { hang: true });
    await untilHealth(page, "degraded");
    expect(await row(page, "a").innerText()).toContain("error");
    expect(await row(page, "b").innerText()).toContain("timeout");
    expect(await row(page, "b").getAttribute("data-latency-ms")).toBeNull();
    await expectAccessible(page);

    for (const host of ["a.test", "b.test"]) internet.set(host, {});
    await untilHealth(page, "healthy");
});

test(
    "rows keep their order through a drop, whichever host returns first",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({ config: quick("abc") });
        const delaysMs = { a: 10, b: 80, c: 150 };
        const restore = (name) =>
            internet.set(`${name}.test`, { delayMs: delaysMs[name] });
        [..."abc"].forEach(restore);
        const page = await open();
        await untilHealth(page, "healthy");
        for (const name of "abc") internet.set(`${name}.test`, { hang: true });
        await untilStatus(page, "a", "timeout");
        await passRounds(page, 2);
        [..."bc"].forEach(restore);
        await untilStatus(page, "c", "ok");
        expect(await namesIn(page)).toEqual(["a", "b", "c"]);
    },
);

test("rows sort by latency, but hold still under the pointer and keyboard focus; pins last", async () => {
    const { internet, open } = await createWorld({ config: quick("abc") });
    internet.set("a.test", { delayMs: 150 });
    internet.set("b.test", { delayMs: 80 });
    const page = await open();
    await expect.poll(() => namesIn(page)).toEqual(["c", "b", "a"]);

    await row(page, "c").hover();
    internet.set("c.test", { reset: true });
    await untilHealth(page, "degraded");
    expect(await namesIn(page)).toEqual(["c", "b", "a"]);
    await button(page, "Pin a").focus();
    await page.mouse.move(0, 0);
    await passRounds(page, 2);
    expect(await namesIn(page)).toEqual(["c", "b", "a"]);

    await page.keyboard.press("Enter");
    expect(await namesIn(page)).toEqual(["a", "b", "c"]);
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe(
        "Pin a",
    );
    await page.reload();
    expect(await button(page, "Pin a").getAttribute("aria-pressed")).toBe(
        "true",
    );
});

test("pause stops every probe and is no outage", async () => {
    const { internet, open } = await createWorld({ config: quick("ab") });
    const page = await open();
    await untilHealth(page, "healthy");
    const healthChanges = await watchAttribute(page, "data-health");
    await button(page, "Pause").click();
    await untilStatus(page, "a", "paused");
    await sleep(300);
    const sent = internet.log.length;
    await sleep(3000);
    expect(internet.log).toHaveLength(sent);
    await button(page, "Resume").click();
    await untilStatus(page, "a", "ok");
    expect(await healthChanges()).toEqual([]);
    expect(await row(page, "a").locator(".failed").innerText()).toBe("0%");
});

test.each([
    [
        "widening the window",
        (page) => page.setViewportSize({ width: 768, height: 800 }),
    ],
    ["Run anyway", (page) => button(page, "Run anyway").click()],
])("a narrow window sends nothing until %s", async (_name, proceed) => {
    const { internet, open } = await createWorld({
        config: quick("ab"),
        context: { viewport: { width: 375, height: 800 } },
        // In a shared browser, the last probe of the test before can arrive late.
        own: true,
    });
    const page = await open();
    await page.getByText("Not yet available on mobile").waitFor();
    await expectAccessible(page);
    await sleep(1500);
    expect(internet.log).toEqual([]);
    await proceed(page);
    await untilStatus(page, "a", "ok");
    expect(
        await page.evaluate(
            () => document.documentElement.scrollWidth <= innerWidth,
        ),
    ).toBe(true);
    await expectAccessible(page);
});

test(
    "on a phone, the network's name moves neither the health nor the verdict",
    { tags: "full" },
    async () => {
        const { open } = await createWorld({
            config: quick("ab"),
            context: { viewport: { width: 390, height: 844 } },
        });
        const page = await open();
        await button(page, "Run anyway").click();
        await untilStatus(page, "a", "ok");
        const [nameless, ...named] = await page.evaluate(() =>
            ["", "Home", "The flat above the shop, by cable"].map((name) => {
                Object.assign(document.querySelector("#network"), {
                    hidden: !name,
                    textContent: name,
                });
                return ["#health", "#verdict"].map((selector) => {
                    const { top, right } = document
                        .querySelector(selector)
                        .getBoundingClientRect();
                    return { top, right };
                });
            }),
        );
        expect(named).toEqual([nameless, nameless]);
    },
);

test("a missing config.json means the defaults, and a broken one is explained", async () => {
    const { site, open } = await createWorld();
    const page = await open();
    for (const missing of [
        { status: 404 },
        { body: "<!DOCTYPE html><title>x</title>" },
    ]) {
        site.files["/config.json"] = missing;
        await page.reload();
        await row(page, "datavi.be").waitFor();
        expect(await page.locator("#notices").innerText()).toBe("");
    }
    site.files = {};
    const text = JSON.stringify(
        quick([{ name: "São Paulo", url: "a.test" }], { intervalMs: 5 }),
    );
    site.config = Buffer.from(`\ufeff${text}\r\n`, "utf16le");
    await page.reload();
    await untilStatus(page, "São Paulo", "ok");
    expect(await page.locator("#notices").innerText()).toContain(
        "intervalMs must be a whole number",
    );
});
