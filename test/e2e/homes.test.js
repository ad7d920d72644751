import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
    INTERNET_HOSTS,
    MODEM,
    ROUTER,
    ROUTER_PAGES,
} from "../network/packet/hosts.js";
import { exportJson, exportRows } from "./exports.js";
import { onCalmPage } from "./on-link.js";
import {
    button,
    downloadBy,
    latencyOf,
    row,
    sleep,
    untilStatus,
    untilText,
    untilVerdict,
} from "./world.js";

const router = (page) => ({
    ...ROUTER,
    page,
    address: "192.168.1.1",
    unlisted: true,
});
const homeOf = (...devices) => ({
    hosts: [...devices, ...INTERNET_HOSTS],
    config: { detectGateway: true },
});

async function reportOf(page) {
    await button(page, "Report").click();
    const report = readFileSync(
        await downloadBy(page, "Download report"),
        "utf8",
    );
    await button(page, "Close").click();
    return report.replaceAll("&#39;", "'");
}

// The longest come first, so that those that run side by side end together.
test.concurrent(
    "a congested line that reconnects under a new address is still slow",
    () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("provider", { delayMs: 250 });
            await untilVerdict(page, "isp slow", 30_000);
            await link.set("provider", { cut: true });
            await link.readdress("203.0.113.99");
            await sleep(4000);
            await link.set("provider", { delayMs: 250 });
            await untilText(page.locator("#incidents"), /same network/, 60_000);
            await sleep(20_000);
            await untilVerdict(page, "isp slow");
        }),
);

test.concurrent.each(ROUTER_PAGES.slice(1))(
    "a router with a %s places slow Wi-Fi and a cut, and with no modem the provider is not named",
    (kind) =>
        onCalmPage(homeOf(router(kind)), async ({ link, page, seen }) => {
            await untilText(row(page, "Local Gateway"), /time to refuse/);
            await link.set("wifi", { delayMs: 200 });
            await untilVerdict(page, "local slow", 30_000);
            expect(await latencyOf(page, "Local Gateway")).toBeGreaterThan(200);
            await link.set("wifi", {});
            await untilVerdict(page, "none none", 20_000);
            await link.set("provider", { cut: true });
            await untilVerdict(page, "isp down", 8000);
            expect(await seen()).toEqual(["local slow", "isp down"]);

            await untilText(
                page.locator("#verdict"),
                /beyond your router.*role Modem/s,
            );
            await untilText(
                page.locator("#incident-list"),
                /Down beyond your router/,
            );
            expect(
                (await exportRows(page, "Download incidents CSV")).map(
                    ({ place }) => place,
                ),
            ).toEqual(["home", "beyond-router"]);
            const report = await reportOf(page);
            expect(report).toMatch(/Down beyond your router/);
            expect(report).not.toMatch(/provider's side/i);
        }),
);

test.concurrent(
    "a proxy that answers for every host is one incident, and teaches no baseline",
    () =>
        onCalmPage({}, async ({ link, page, seen }) => {
            for (const { name } of INTERNET_HOSTS)
                await link.change(name, { roundTripMs: 2 });
            await untilVerdict(page, "connection down", 10_000);
            expect(
                await page.locator("#verdict").getAttribute("data-finding"),
            ).toBe("intercepted");
            // Long enough for a baseline to fall, and then for the line to be called slow.
            await sleep(45_000);
            for (const { name, roundTripMs } of INTERNET_HOSTS)
                await link.change(name, { roundTripMs });
            await sleep(30_000);
            await untilVerdict(page, "none none");
            expect(await seen()).toEqual(["connection down"]);
            expect((await exportJson(page)).incidents).toMatchObject([
                { finding: "intercepted" },
            ]);
        }),
);

test.concurrent(
    "interfaces that come and go are this device's fault alone",
    () =>
        onCalmPage({}, async ({ link, page, seen }) => {
            for (let change = 0; change < 10; change++) {
                await link.changeInterface();
                await sleep(4300);
            }
            await untilText(page.locator("#verdict"), /This device/);
            expect(
                (await seen()).filter(
                    (verdict) => verdict !== "connection unsteady",
                ),
            ).toEqual(["local unsteady"]);
        }),
);

test.concurrent(
    "a VPN that is switched on is another network, and no incident",
    () =>
        onCalmPage({}, async ({ link, page, seen }) => {
            await link.change("address", { text: "ip=192.0.2.44\n" });
            await link.set("provider", { delayMs: 110 });
            await sleep(35_000);
            await untilText(page.locator("#incidents"), /another network/);
            expect([await seen(), (await exportJson(page)).incidents]).toEqual([
                [],
                [],
            ]);
        }),
);

test.concurrent(
    "a modem that goes with its line is not charged to the home",
    () =>
        onCalmPage(
            {
                hosts: [
                    ROUTER,
                    { ...MODEM, goesWithLine: true },
                    ...INTERNET_HOSTS,
                ],
            },
            async ({ link, page }) => {
                await link.set("provider", { cut: true });
                await untilVerdict(page, "modem down", 8000);
                await untilText(
                    page.locator("#verdict"),
                    /^The modem or its line is down/,
                );
                const report = await reportOf(page);
                expect(report).toMatch(/1 at the modem or its line/);
                expect(report).not.toMatch(/in the home|Down: home/);
            },
        ),
);

test.concurrent("a second router is found, and is the outer witness", () =>
    onCalmPage(
        homeOf(router("plain page"), {
            ...MODEM,
            address: "192.168.178.1",
            page: "closed port",
            unlisted: true,
        }),
        async ({ link, page }) => {
            await untilStatus(page, "Outer Router", "ok");
            await link.set("cable", { cut: true });
            await untilVerdict(page, "modem down", 8000);
        },
    ),
);

test.concurrent("a listed router that the browser blocks is no witness", () =>
    onCalmPage(
        {
            hosts: [
                { ...router(), blocked: true, unlisted: false },
                ...INTERNET_HOSTS,
            ],
        },
        async ({ link, page, seen }) => {
            await untilStatus(page, "router", "unreached");
            await link.set("wifi", { cut: true });
            await untilVerdict(page, "connection down", 8000);
            await sleep(4000);
            expect(await seen()).toEqual(["connection down"]);
        },
    ),
);
