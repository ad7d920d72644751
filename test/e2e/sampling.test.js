import { expect, test } from "vitest";
import { FAR_ROUND_TRIP_MS } from "../network/internet.js";
import {
    createWorld,
    expectAccessible,
    namesIn,
    processesOf,
    quick,
    roundsOf,
    row,
    samplesOf,
    sleep,
    tapRounds,
    untilHealth,
    untilStatus,
    untilText,
} from "./world.js";

const DEFAULT_TIMING = { intervalMs: 2000, timeoutMs: 1000 };
const ROUTER = { name: "router", url: "http://192.168.1.1/", role: "gateway" };
const untilRounds = (page, count) =>
    expect
        .poll(async () => (await roundsOf(page)).length)
        .toBeGreaterThanOrEqual(count);

async function tappedWorld(options) {
    const world = await createWorld(options);
    await tapRounds(world.context);
    return world;
}

test("probes are anonymous, uncached, spread out, on a grid and on one warm connection", async () => {
    const config = quick([
        "a",
        { name: "b", url: "https://b.test/", method: "GET" },
    ]);
    const { internet, context, open } = await tappedWorld({ config });
    internet.set("*", {
        status: 500,
        body: "x".repeat(20_000),
        headers: { "cache-control": "max-age=600" },
    });
    await context.addCookies([
        {
            name: "id",
            value: "1",
            url: "https://a.test/",
            sameSite: "None",
            secure: true,
        },
    ]);
    const page = await open();
    await untilRounds(page, 5);

    const [a, b] = [
        internet.requestsTo("a.test"),
        internet.requestsTo("b.test"),
    ];
    expect([a[1].method, b[1].method]).toEqual(["HEAD", "GET"]);
    expect(a[1].headers).toMatchObject({
        "sec-fetch-mode": "no-cors",
        "cache-control": "no-cache",
    });
    expect([a[1].headers.cookie, a[1].headers.referer]).toEqual([
        undefined,
        undefined,
    ]);
    expect(Math.abs(b[3].timeMs - a[3].timeMs)).toBeGreaterThan(150);
    for (const requests of [a, b])
        expect(new Set(requests.map(({ clientPort }) => clientPort)).size).toBe(
            1,
        );

    const rounds = await roundsOf(page);
    expect(
        rounds.slice(0, 5).map(({ timeMs }) => timeMs - rounds[0].timeMs),
    ).toEqual([0, 1000, 2000, 3000, 4000]);
    // The warm-up request comes before the first round and is in none.
    expect(a[0].timeMs).toBeLessThan(rounds[0].timeMs);
    expect(
        new Set((await samplesOf(page)).map(({ status }) => status)),
    ).toEqual(new Set(["ok"]));
});

test(
    "a far host reads its round trip, not its handshake and not an outage",
    { tags: "full" },
    async () => {
        const { open } = await tappedWorld({
            config: quick(
                [{ name: "far", url: "https://sydney.far.test/" }],
                DEFAULT_TIMING,
            ),
        });
        const page = await open();
        await untilRounds(page, 3);
        for (const { latencyMs } of await samplesOf(page)) {
            expect(latencyMs).toBeGreaterThanOrEqual(FAR_ROUND_TRIP_MS);
            expect(latencyMs).toBeLessThan(1.5 * FAR_ROUND_TRIP_MS);
        }
    },
);

test(
    "a late answer is a timeout but may finish; a hanging request is ended",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({
            config: quick("ab", DEFAULT_TIMING),
        });
        internet.set("a.test", { delayMs: 1400 });
        internet.set("b.test", { hang: true });
        const page = await open();
        await untilStatus(page, "a", "timeout");
        await expect
            .poll(() => internet.requestsTo("b.test")[1]?.closedMs)
            .toBeDefined();
        const livedMs = ({ closedMs, timeMs }) => closedMs - timeMs;
        expect(
            livedMs(internet.requestsTo("a.test")[1]),
        ).toBeGreaterThanOrEqual(1399);
        expect(livedMs(internet.requestsTo("b.test")[1])).toBeGreaterThan(6500);
    },
);

test("a host that never answered is unreached, with causes, and spoils no health", async () => {
    const { internet, open } = await createWorld({ config: quick("abc") });
    internet.set("a.test", {
        headers: { "cross-origin-resource-policy": "same-origin" },
    });
    const page = await open();
    await untilStatus(page, "a", "unreached");
    expect(await row(page, "a").innerText()).toMatch(
        /blocker.*resource policy/,
    );
    await untilHealth(page, "healthy");
    expect(await page.locator("body").innerText()).not.toMatch(
        /\bping\b|packet loss/i,
    );
});

test(
    "a stopped and continued renderer leaves a gap, not failures or huge figures",
    { tags: "full" },
    async () => {
        const { internet, browser, open } = await tappedWorld({
            config: quick("abcd", DEFAULT_TIMING),
        });
        internet.set("*", { delayMs: 300 });
        const page = await open();
        await untilRounds(page, 1);
        const renderers = (await processesOf(browser)).filter(
            ({ type }) => type === "renderer",
        );
        const sent = internet.log.length;
        await expect
            .poll(() => internet.log.length, { interval: 10 })
            .toBeGreaterThan(sent);
        const stoppedMs = Date.now();
        for (const { id } of renderers) process.kill(id, "SIGSTOP");
        await sleep(7000);
        for (const { id } of renderers) process.kill(id, "SIGCONT");

        await untilRounds(page, 4);
        const during = (await roundsOf(page)).filter(
            ({ timeMs }) => timeMs > stoppedMs && timeMs < stoppedMs + 7000,
        );
        expect(during).toEqual([]);
        for (const { latencyMs } of await samplesOf(page))
            expect(latencyMs).toBeLessThan(600);
    },
);

test("a public HTTPS page explains a missing permission, and probes the router once it has it", async () => {
    const { internet, context, open } = await tappedWorld({
        config: quick([
            "a",
            ROUTER,
            { name: "nas", url: "http://nas.example/", role: "lan" },
        ]),
        publicPages: true,
    });
    const page = await open("https://netwatch.example/");
    await untilText(
        page.locator("#local-notice"),
        /permission.*localhost.*nothing about your router/s,
    );
    await untilStatus(page, "router", "unreached");
    expect(internet.requestsTo("192.168.1.1")).toEqual([]);

    await context.grantPermissions(["local-network-access"]);
    await untilStatus(page, "router", "ok");
    await untilStatus(page, "nas", "ok");
    expect(await page.locator("#local-notice").isVisible()).toBe(false);

    // The page sends these probes, and its being busy must not be blamed on the router.
    await page.evaluate(() => {
        window.rounds = [];
        for (
            const until = performance.now() + 2500;
            performance.now() < until;
        );
    });
    await untilRounds(page, 5);
    for (const { latencyMs } of await samplesOf(page))
        expect(latencyMs).toBeLessThan(200);

    internet.set("192.168.1.1", { hang: true });
    await untilStatus(page, "router", "timeout");
});

test(
    "gateway detection is tried again when the network changes",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({
            config: quick("a", { detectGateway: true }),
        });
        internet.set("*", { reset: true });
        internet.set("a.test", {});
        const page = await open();
        // The search examines the refusals of each address in turn.
        await untilStatus(page, "Local Gateway", "unreached", 30_000);
        internet.set("10.0.0.1", {});
        await page.evaluate(() => dispatchEvent(new Event("online")));
        await untilStatus(page, "Local Gateway", "ok");
    },
);

test(
    "with no router found, its address can be typed right there",
    { tags: "full" },
    async () => {
        const { internet, open } = await createWorld({
            config: quick("a", { detectGateway: true }),
        });
        internet.set("*", { reset: true });
        for (const host of ["a.test", "172.16.5.1"]) internet.set(host, {});
        const page = await open();
        const type = async (text) => {
            await page.getByLabel("Your router's address").fill(text);
            await page.keyboard.press("Enter");
        };
        await type("172.16.5");
        await untilText(
            page.locator("#router-form"),
            /cannot be used.*Default gateway/s,
        );
        await expectAccessible(page);
        await type(" 172.16.5.1 ");
        await untilStatus(page, "Router", "ok");
        expect(await namesIn(page, "#local")).toEqual(["Router"]);
        expect(await page.locator("#router-form").isVisible()).toBe(false);
    },
);
