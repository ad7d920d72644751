import { expect, test } from "vitest";
import { loadUrls } from "../network/load-server.js";
import {
    button,
    createWorld,
    expectAccessible,
    quick,
    sleep,
    tapRounds,
    untilText,
    WITNESSES,
} from "./world.js";

const PHONE = { viewport: { width: 375, height: 700 } };
const storedBy = (page) =>
    page.evaluate(async () => [
        ...Object.keys(localStorage),
        ...(await indexedDB.databases()).map(({ name }) => name),
    ]);
const outcomeOf = async (page) =>
    page
        .locator("[data-test-result]")
        .getAttribute("data-test-result", { timeout: 80_000 });

async function world(options) {
    const own = await createWorld({
        config: quick([..."abcdef", ...WITNESSES], {
            intervalMs: 2000,
            timeoutMs: 1000,
            loadTest: loadUrls("https://load.test"),
        }),
        context: PHONE,
        ...options,
    });
    const asked = [];
    own.context.on("request", (request) =>
        asked.push(new URL(request.url()).hostname),
    );
    await tapRounds(own.context);
    return {
        ...own,
        probed: () =>
            [...new Set(asked)].filter(
                (name) => !["localhost", "127.0.0.1"].includes(name),
            ),
    };
}

async function slowTunnel({ internet, site, open, probed }) {
    for (const name of "abcdef") internet.set(`${name}.test`, { delayMs: 200 });
    internet.set("vpn.test", { hang: true });
    const sender = await open(`${site.url}?view=test&minutes=1`);
    await sender.getByText("Send this test to someone").click();
    await sender.getByLabel("Hosts of your own").fill("<b>VPN=vpn.test");
    await button(sender, "Copy link").click();
    const link = await sender.getByLabel("Link", { exact: true }).inputValue();
    expect(link.length).toBeLessThan(200);
    await sender.close();

    const page = await open(link);
    await untilText(
        page.locator("main"),
        /1 minute.*MB of data.*https:\/\/vpn\.test\//s,
    );
    await page
        .getByRole("group", { name: "Is a VPN on?" })
        .getByLabel("Yes")
        .check();
    await expectAccessible(page);
    await sleep(1500);
    expect(probed()).toEqual([]);
    await button(page, "Start test").click();
    await page.locator(".plot-area svg").waitFor();
    expect(await outcomeOf(page)).toBe("fault");
    return page;
}

test("a slow tunnel is not called healthy, and its result travels in a link that probes and stores nothing", async () => {
    const sending = await world();
    const page = await slowTunnel(sending);
    const card = await page.locator("[data-test-result]").innerText();
    expect(card).toMatch(
        /Calls may suffer.*takes long, beyond your router.*reliably: <b>VPN.*Delay\s+2\d\d ms.*Turn the VPN off/s,
    );
    await expectAccessible(page);
    expect(await storedBy(page)).toEqual(["netwatch:/:last-config"]);
    await button(page, "Copy result").click();
    const link = (await page.getByLabel("Result to send").inputValue())
        .split("\n")
        .at(-1);
    expect(link.length).toBeLessThan(2000);

    const reading = await world();
    const shown = await reading.open(link);
    expect(await outcomeOf(shown)).toBe("fault");
    expect(card).toContain(
        (await shown.locator("[data-test-result]").innerText()).trim(),
    );
    await sleep(1500);
    expect([reading.probed(), await storedBy(shown)]).toEqual([[], []]);
    await untilText(
        (await reading.open(link.slice(0, -30))).getByRole("alert"),
        /damaged or cut off/,
    );
});

test(
    "a second run with the VPN off points to the VPN",
    { tags: ["full"], timeout: 200_000 },
    async () => {
        const own = await world();
        const page = await slowTunnel(own);
        own.internet.reset();
        await button(page, "Start test").click();
        await untilText(
            page.locator("main"),
            /With the VPN off, the first run's trouble is gone/,
            80_000,
        );
        expect(await outcomeOf(page)).toBe("ok");
        await expectAccessible(page);
    },
);

test("a test in a hidden tab has no result", { tags: ["full"] }, async () => {
    const { site, open } = await world();
    const page = await open(`${site.url}?view=test&minutes=1`);
    await button(page, "Start test").click();
    await page.evaluate(() =>
        Object.defineProperty(document, "hidden", { value: true }),
    );
    expect(await outcomeOf(page)).toBe("unknown");
});

test(
    "a public page asks for the local network in plain words, and says what it cannot tell without it",
    { tags: ["full"] },
    async () => {
        const { internet, open } = await world({ publicPages: true });
        for (const name of "abcdef")
            internet.set(`${name}.test`, { delayMs: 200 });
        const page = await open(
            "https://netwatch.example/?view=test&minutes=1",
        );
        await untilText(
            page.locator(".notice"),
            /will ask whether.*local network.*cannot tell your Wi-Fi/s,
        );
        // This host answers the load test with nothing that it can read.
        await page.getByLabel("Also run a load test").check();
        await button(page, "Start test").click();
        expect(await outcomeOf(page)).toBe("fault");
        expect(await page.locator("[data-test-result]").innerText()).toMatch(
            /takes long\..*router could not be reached.*Load test\s+failed/s,
        );
    },
);
