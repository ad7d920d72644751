import { expect, test } from "vitest";
import { exportRows, timesOf } from "./exports.js";
import {
    button,
    createWorld,
    passRounds,
    quick,
    until,
    untilStatus,
} from "./world.js";

const steps = (timesMs) =>
    timesMs.slice(1).map((timeMs, index) => timeMs - timesMs[index]);

async function shareMonitor(url) {
    const { internet, open } = await createWorld({
        config: quick("a", { intervalMs: 2000 }),
    });
    const first = await open(url);
    await untilStatus(first, "a", "ok");
    const [second, third] = [await open(url), await open(url)];
    await untilStatus(third, "a", "ok");
    await passRounds(first, 2);
    const requestTimes = () =>
        internet.requestsTo("a.test").map(({ timeMs }) => timeMs);
    expect(Math.min(...steps(requestTimes().slice(1)))).toBeGreaterThan(1500);

    await button(second, "Targets").click();
    await second.getByLabel("Paste a list").fill("b=b.test");
    await button(second, "Save").click();
    await untilStatus(third, "b", "ok");
    await button(third, "Pause").click();
    await untilStatus(first, "a", "paused");
    await untilStatus(await open(url), "a", "paused");
    await button(second, "Resume").click();
    await untilStatus(first, "a", "ok");

    const closedMs = Date.now();
    await first.close();
    await until(
        () => requestTimes().filter((timeMs) => timeMs > closedMs).length >= 5,
        true,
    );
    const stored = timesOf(await exportRows(third), "a");
    expect(stored.find((timeMs) => timeMs > closedMs) - closedMs).toBeLessThan(
        4000,
    );
    expect(
        Math.min(...steps(stored.filter((timeMs) => timeMs > closedMs))),
    ).toBe(2000);
    expect(new Set(stored).size).toBe(stored.length);
}

test("tabs share one monitor with Web Locks", () => shareMonitor());

test("so they do on plain HTTP, without them", { tags: "full" }, () =>
    shareMonitor("http://nas.lan/"),
);

test(
    "with a long list, tabs stay in step and each round is stored once",
    { tags: "full" },
    async () => {
        const names = Array.from({ length: 51 }, (_, index) => `h${index}`);
        const { internet, open } = await createWorld({
            config: quick(names, { intervalMs: 2000 }),
        });
        const first = await open();
        await untilStatus(first, "h0", "ok");
        const second = await open();
        internet.set("h0.test", { reset: true });
        for (const page of [first, second]) {
            await untilStatus(page, "h0", "error");
            await page
                .locator("[data-verdict=service]")
                .waitFor({ timeout: 20_000 });
        }
        await button(second, "Pause").click();
        await untilStatus(first, "h0", "paused");
        const stored = timesOf(await exportRows(first), "h1");
        expect(stored.length).toBeGreaterThan(2);
        expect(new Set(steps(stored))).toEqual(new Set([2000]));
    },
);

test("deployments in two folders share nothing", { tags: "full" }, async () => {
    const { site, open } = await createWorld({ config: quick("a") });
    const one = await open(`${site.url}a/`);
    await untilStatus(one, "a", "ok");
    await button(one, "Pin a").click();
    await button(one, "Pause").click();
    const pausedMs = Date.now();
    const other = await open(`${site.url}b/index.html`);
    await untilStatus(other, "a", "ok");
    expect(await button(other, "Pin a").getAttribute("aria-pressed")).toBe(
        "false",
    );
    expect(timesOf(await exportRows(other), "a")[0]).toBeGreaterThan(pausedMs);
});
