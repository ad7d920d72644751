/** @module-tag full */
// Two things at once, and faults that could be given a confident wrong name, on real TCP.
import { describe, expect, test } from "vitest";
import { DUAL, HIT } from "../network/packet/hidden-faults.js";
import {
    HELPERS,
    INTERNET_HOSTS,
    MODEM,
    ROUTER,
} from "../network/packet/hosts.js";
import { exportRows } from "./exports.js";
import { homeOf, router } from "./homes.js";
import { hop, onCalmPage, onPageOpenedAfter } from "./on-link.js";
import {
    button,
    processesOf,
    row,
    sleep,
    until,
    untilStatus,
    untilText,
    untilVerdict,
} from "./world.js";

const setAll = (link, hosts, conditions) =>
    Promise.all(hosts.map(({ name }) => link.set(name, conditions)));
const logOf = (page) => exportRows(page, "Download incidents CSV");
const titleOf = ({ finding, verdict, symptom }) =>
    finding === "none" ? `${verdict} ${symptom}` : finding;
const titlesOf = async (page) => (await logOf(page)).map(titleOf).sort();
const untilFinding = (page, finding, timeout) =>
    until(
        () => page.locator("#verdict").getAttribute("data-finding"),
        finding,
        timeout,
    );
const untilCalm = (page) => untilVerdict(page, "none none", 90_000);
const expectNear = (text, value, margin) =>
    expect(Math.abs(Number(text) - value), text).toBeLessThan(margin);
const behind = (...hosts) => ({ hosts: [ROUTER, MODEM, ...hosts] });
const overHttp3 = (isIt) =>
    behind(
        ...INTERNET_HOSTS.map((host, index) => ({
            ...host,
            http3: isIt(index),
        })),
    );

describe.concurrent("two at once", { timeout: 300_000 }, () => {
    test("slow Wi-Fi and nine dead hosts are both named", () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("wifi", { delayMs: 300 });
            await setAll(link, HIT, { cut: true });
            await untilText(page.locator("#other-verdicts"), /Also/, 70_000);
            await sleep(20_000);
            expect(await titlesOf(page)).toEqual(["local slow", "route down"]);
        }));

    test("a dead route and a slow resolver each get their own time", () =>
        onCalmPage({}, async ({ link, page }) => {
            await setAll(link, HIT, { cut: true });
            await sleep(30_000);
            await link.change("resolver", { lookupMs: 1500 });
            await sleep(70_000);
            await setAll(link, HIT, {});
            await sleep(50_000);
            const log = await logOf(page);
            expect(log.map(titleOf)).toEqual(["route down", "dns slow"]);
            expectNear(log[0].duration_s, 100, 15);
            expectNear(log[1].duration_s, 120, 20);
        }));

    test("a blocker that answers for one of three hosts does not hide a cut", () => {
        const [first, ...rest] = INTERNET_HOSTS.slice(0, 3);
        const blocked = {
            ...first,
            behind: [],
            roundTripMs: 0,
            thinkMs: [0, 0],
        };
        return onCalmPage(behind(blocked, ...rest), async ({ link, page }) => {
            await link.set("provider", { cut: true });
            await untilVerdict(page, "isp down", 30_000);
            await untilStatus(page, first.name, "blocked");
            expect(await titlesOf(page)).toEqual(["isp down"]);
        });
    });

    test("slow Wi-Fi and a slow route are not learned as normal in a reload", () =>
        onCalmPage({}, async ({ link, page }) => {
            await setAll(link, HIT, { delayMs: 200 });
            await untilVerdict(page, "route slow", 60_000);
            await link.set("wifi", { delayMs: 300 });
            await sleep(50_000);
            await page.reload();
            await untilText(page.locator("#other-verdicts"), /Also/, 70_000);
            expect(await logOf(page)).toMatchObject([
                { verdict: "route", symptom: "slow", status: "ongoing" },
                { verdict: "local", symptom: "slow", status: "ongoing" },
            ]);
        }));

    test("IPv6 that fails soon after a drop is no route", () =>
        onCalmPage(DUAL, async ({ link, page }) => {
            await link.set("provider", { cut: true });
            await sleep(6000);
            await link.set("provider", {});
            await sleep(29_000);
            await link.set("provider", { cutFamily: 6 });
            await untilFinding(page, "ipv6", 60_000);
            await sleep(30_000);
            expect(await titlesOf(page)).toEqual(["ipv6", "isp down"]);
        }));

    test("a service that fails while IPv6 stays dead is named too", () =>
        onCalmPage(DUAL, async ({ link, page }) => {
            const host = DUAL.hosts.findLast(
                ({ role, family }) => role === "internet" && family !== 6,
            );
            await link.set("provider", { cutFamily: 6 });
            await untilFinding(page, "ipv6", 60_000);
            await sleep(45_000);
            await setAll(link, [host], { cut: true });
            await sleep(30_000);
            expect(await logOf(page)).toMatchObject([
                { finding: "ipv6", status: "ongoing" },
                { verdict: "service", symptom: "down", hosts: host.name },
            ]);
        }));

    test("an MTU black hole is no sign-in page once a new address has killed all connections", () =>
        onCalmPage(
            behind(
                ...INTERNET_HOSTS.map((host) => ({ ...host, alsoPlain: true })),
            ),
            async ({ link, page }) => {
                await link.set("provider", { maxBytes: 1150 });
                await untilFinding(page, "large-packets", 110_000);
                await link.readdress("192.0.2.44");
                await sleep(100_000);
                expect([...new Set(await titlesOf(page))]).toEqual([
                    "large-packets",
                ]);
                await untilFinding(page, "large-packets", 1000);
            },
        ));

    test("a service that fails for 13 s soon after a slowdown is logged", () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("provider", { delayMs: 300 });
            await sleep(50_000);
            await link.set("provider", {});
            await sleep(20_000);
            await link.set("h0", { cut: true });
            await sleep(13_000);
            await link.set("h0", {});
            await untilCalm(page);
            expect(await titlesOf(page)).toEqual(["isp slow", "service down"]);
        }));

    test("a browser that is nearly too busy is not taken for slow Wi-Fi", () =>
        onCalmPage({}, async ({ browser, page }) => {
            const { id } = (await processesOf(browser)).find(({ type }) =>
                /NetworkService/.test(type),
            );
            // Each stop is too short to count as a stall.
            for (
                const endMs = Date.now() + 80_000;
                Date.now() < endMs;
                await sleep(2)
            ) {
                process.kill(id, "SIGSTOP");
                await sleep(45).finally(() => process.kill(id, "SIGCONT"));
            }
            await untilCalm(page);
            const places = (await logOf(page)).map(({ place }) => place);
            expect(new Set(places)).toEqual(new Set(["device"]));
        }));

    test("a slow router page does not take the blame for a slow line", () =>
        onCalmPage({}, async ({ link, page, seen }) => {
            await link.change("router", { thinkMs: [310, 410] });
            await link.set("provider", { delayMs: 150 });
            await untilVerdict(page, "isp slow", 45_000);
            await sleep(15_000);
            expect(await seen()).not.toContain("local slow");
            expect(await titlesOf(page)).toEqual(["isp slow"]);
        }));
});

describe.concurrent("one condition", { timeout: 300_000 }, () => {
    test("hosts that all hang while the checks pass are one incident", () =>
        onCalmPage({}, async ({ link, page }) => {
            await setAll(link, INTERNET_HOSTS, { cut: true });
            await sleep(40_000);
            await setAll(link, INTERNET_HOSTS, {});
            await untilCalm(page);
            await sleep(15_000);
            expect(await titlesOf(page)).toEqual(["connection down"]);
        }));

    test("a cut that spares one host is one outage, on a slow line too", () =>
        onCalmPage({}, async ({ link, page }) => {
            const rest = [
                ...INTERNET_HOSTS.slice(1),
                HELPERS.names,
                HELPERS.address,
            ];
            await link.set("provider", { delayMs: 300 });
            await untilVerdict(page, "isp slow", 40_000);
            await setAll(link, rest, { cut: true });
            await sleep(50_000);
            await setAll(link, rest, {});
            await untilVerdict(page, "isp slow", 90_000);
            const log = await logOf(page);
            expect(log.map(titleOf)).toEqual(["isp slow", "isp down"]);
            expectNear(log[1].down_s, 55, 15);
        }));

    test("a dead IPv6 is one incident across a pause and a reload", () =>
        onCalmPage(DUAL, async ({ link, page }) => {
            await link.set("provider", { cutFamily: 6 });
            await untilFinding(page, "ipv6", 60_000);
            await button(page, "Pause").click();
            await sleep(5000);
            await button(page, "Resume").click();
            await sleep(30_000);
            await page.reload();
            await sleep(70_000);
            expect(await logOf(page)).toMatchObject([
                { finding: "ipv6", status: "ongoing" },
            ]);
        }));

    test(
        "a line that creeps up by 90 ms is one slowdown",
        { timeout: 480_000 },
        () =>
            onCalmPage({}, async ({ link, page }) => {
                for (let delayMs = 1; delayMs <= 90; delayMs++) {
                    await link.set("provider", { delayMs });
                    await sleep(3000);
                }
                await sleep(45_000);
                expect(await logOf(page)).toMatchObject([
                    { verdict: "isp", symptom: "slow", status: "ongoing" },
                ]);
            }),
    );

    test("a line that gets better is no proxy", () => {
        const hosts = INTERNET_HOSTS.slice(0, 10).map((host) => ({
            ...host,
            roundTripMs: 7,
        }));
        const slow = hosts.slice(0, 4);
        return onPageOpenedAfter(
            (link) => setAll(link, slow, { delayMs: 120 }),
            behind(...hosts),
            async ({ link, seen }) => {
                await sleep(50_000);
                await setAll(link, slow, {});
                await sleep(40_000);
                expect(await seen()).toEqual([]);
            },
        );
    });

    test("an outage is one drop across a pause and a reload, less the gaps", () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("provider", { cut: true });
            await sleep(20_000);
            await button(page, "Pause").click();
            await sleep(20_000);
            await button(page, "Resume").click();
            await sleep(20_000);
            await page.reload();
            await sleep(30_000);
            await link.set("provider", {});
            await untilCalm(page);
            const log = await logOf(page);
            expect(log).toMatchObject([{ verdict: "isp", drops: "1" }]);
            expectNear(log[0].duration_s, 90, 5);
            expectNear(log[0].down_s, 66, 7);
        }));

    test("a cut that ends just after a pause is no slowdown", () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("provider", { cut: true });
            await sleep(15_000);
            await button(page, "Pause").click();
            await sleep(10_000);
            await button(page, "Resume").click();
            await sleep(4500);
            await link.set("provider", {});
            await sleep(40_000);
            expect(await titlesOf(page)).toEqual(["isp down"]);
        }));

    test("a router that only refuses stays a witness through a cut", () =>
        onCalmPage(homeOf(router("closed port")), async ({ link, page }) => {
            const gateway = row(page, "Local Gateway");
            await untilText(gateway, /time to refuse/, 90_000);
            await sleep(25_000);
            await link.set("provider", { cut: true });
            await sleep(45_000);
            await untilVerdict(page, "isp down");
            await untilStatus(page, "Local Gateway", "ok");
        }));

    test("IPv6 that fails on a healthy line is not first called a recovery", () =>
        onCalmPage(DUAL, async ({ link, page }) => {
            await link.set("provider", { cutFamily: 6 });
            const texts = [];
            await until(
                async () => {
                    const panel = page.locator("#verdict");
                    texts.push(await panel.innerText());
                    return panel.getAttribute("data-finding");
                },
                "ipv6",
                60_000,
            );
            expect(texts.join()).not.toMatch(/recovering/i);
        }));
});

describe.concurrent("connections and HTTP/3", { timeout: 360_000 }, () => {
    test.for([
        ["one of two uplinks dies", { deadShare: 0.5 }, {}],
        [
            "it does so under a short list",
            { deadShare: 0.5 },
            behind(...INTERNET_HOSTS.slice(0, 8)),
        ],
        ["a filter freezes each connection", { freezeBytes: 10_000 }, {}],
    ])("%s, and that is one incident", ([, conditions, network]) =>
        onCalmPage(network, async ({ link, page }) => {
            await link.set("provider", conditions);
            await sleep(180_000);
            const log = await logOf(page);
            expect(log).toMatchObject([
                { finding: "some-connections", status: "ongoing" },
            ]);
        }),
    );

    test("a dead uplink is one incident across a reload", () =>
        onCalmPage({}, async ({ link, page }) => {
            await link.set("provider", { deadShare: 0.5 });
            await untilFinding(page, "some-connections", 90_000);
            await sleep(60_000);
            await page.reload();
            await sleep(80_000);
            expect(await logOf(page)).toMatchObject([
                { finding: "some-connections", status: "ongoing" },
            ]);
        }));

    test("UDP that stops under HTTP/3 is no route, and no downtime", () =>
        onCalmPage(
            { ...overHttp3((index) => index % 2 === 0), stun: true },
            async ({ link, page }) => {
                await sleep(15_000);
                await link.set("provider", { noUdp: true });
                await untilFinding(page, "udp", 45_000);
                await sleep(40_000);
                expect(await logOf(page)).toMatchObject([
                    { finding: "udp", down_s: "0" },
                ]);
            },
        ));

    test("6% loss under HTTP/3 gets a figure that is near, or a floor", () =>
        onCalmPage(
            overHttp3(() => true),
            async ({ link, page }) => {
                await sleep(15_000);
                await link.set("provider", { loss: 0.06 });
                await untilVerdict(page, "isp lossy", 200_000);
                await sleep(40_000);
                const [{ estimated_loss_percent: percent, evidence }] =
                    await logOf(page);
                expect(Number(percent)).toBeLessThan(7.8);
                expect(
                    Number(percent) > 4.2 || evidence.includes("at least"),
                    evidence,
                ).toBe(true);
            },
        ));
});

test(
    "our own checks on a line of 64 kbit/s make no pattern",
    { timeout: 330_000 },
    () =>
        onPageOpenedAfter(
            (link) =>
                link.set("provider", {
                    mbps: { down: 0.064, up: 0.064 },
                    bufferMs: 3000,
                }),
            behind(...INTERNET_HOSTS.slice(0, 5)),
            async ({ page }) => {
                for (let look = 0; look < 26; look++) {
                    await sleep(10_000);
                    expect(
                        await page.locator("[data-pattern]").allTextContents(),
                    ).toEqual([]);
                }
                expect(await hop(page, "dns")).toBe("fine");
            },
        ),
);

test("a page opened during a Wi-Fi outage keeps its listed router", () =>
    onPageOpenedAfter(
        (link) => link.set("wifi", { cut: true }),
        behind(...INTERNET_HOSTS),
        async ({ link, page }) => {
            const verdict = page.locator("#verdict");
            await untilText(verdict, /Your router has not answered/, 30_000);
            for (let look = 0; look < 30; look++) {
                await sleep(1000);
                expect(await verdict.textContent()).not.toMatch(
                    /add your router/,
                );
            }
            await link.set("wifi", {});
            await untilStatus(page, ROUTER.name, "ok", 70_000);
        },
    ));
