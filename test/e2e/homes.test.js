/** @module-tag full */
import { expect, test } from "vitest";
import { INTERNET_HOSTS, MODEM, ROUTER } from "../network/packet/hosts.js";
import { exportJson } from "./exports.js";
import { placeFaultsBehind, reportOf, router } from "./homes.js";
import { onCalmPage } from "./on-link.js";
import {
    passRounds,
    sleep,
    untilStatus,
    untilText,
    untilVerdict,
} from "./world.js";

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
            await passRounds(page, 10);
            await untilVerdict(page, "isp slow");
        }),
);

test.concurrent.each(["self-signed", "resource policy"])(
    "a router with a %s places slow Wi-Fi and a cut, and with no modem the provider is not named",
    (kind) => placeFaultsBehind(kind),
);

test.concurrent("a proxy that answers for every host is one incident", () =>
    onCalmPage({}, async ({ link, page, seen }) => {
        for (const { name } of INTERNET_HOSTS)
            await link.change(name, { roundTripMs: 2 });
        await untilVerdict(page, "connection down", 10_000);
        expect(
            await page.locator("#verdict").getAttribute("data-finding"),
        ).toBe("intercepted");
        await passRounds(page, 4);
        for (const { name, roundTripMs } of INTERNET_HOSTS)
            await link.change(name, { roundTripMs });
        await untilVerdict(page, "none none", 45_000);
        await passRounds(page, 4);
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
            await untilText(
                page.locator("#incidents"),
                /another network/,
                50_000,
            );
            await passRounds(page, 10);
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
            await passRounds(page, 2);
            expect(await seen()).toEqual(["connection down"]);
        },
    ),
);
