/** @module-tag full */
import { expect, test } from "vitest";
import {
    FIRST_ADDRESS,
    INTERNET_HOSTS,
    ROUTER,
} from "../network/packet/hosts.js";
import { CROSSES } from "../network/packet/wire.js";
import { exportJson } from "./exports.js";
import { hop, onCalmPage, onLink, watchVerdicts } from "./on-link.js";
import {
    passRounds,
    processesOf,
    row,
    sleep,
    until,
    untilStatus,
    untilText,
    untilVerdict,
    watchAttribute,
} from "./world.js";

const AT_HOME = {
    ...ROUTER,
    address: "192.168.178.1",
    unlisted: true,
    thinkMs: [1, 3],
};
const ACROSS_VPN = {
    ...AT_HOME,
    name: "office",
    address: "10.0.0.1",
    roundTripMs: 80,
    behind: CROSSES.internet,
};

const NEW_ADDRESS = "192.0.2.44";

// The longest come first, so that those that run side by side end together.
test.concurrent(
    "a sign-in page is suggested, and ends with no other verdict",
    () => {
        const hosts = INTERNET_HOSTS.map((host, index) => ({
            ...host,
            plain: [1, 3, 5].includes(index),
        }));
        return onCalmPage(
            { hosts: [ROUTER, ...hosts] },
            async ({ link, page, seen }) => {
                const intercept = async (on) => {
                    for (const { name, plain, roundTripMs } of [
                        ...hosts,
                        { name: "names" },
                        { name: "address" },
                    ])
                        await link.change(
                            name,
                            plain
                                ? { roundTripMs: on ? 3 : roundTripMs }
                                : { refuses: on },
                        );
                };
                await intercept(true);
                await untilVerdict(page, "connection down", 8000);
                await untilText(page.locator("#verdict"), /sign-in/);
                await passRounds(page, 4);
                await intercept(false);
                await untilVerdict(page, "none none", 45_000);
                await passRounds(page, 4);
                expect(await seen()).toEqual(["connection down"]);
            },
        );
    },
);

test.concurrent.each([
    ["a new address with no gap", { gapMs: 0, delayMs: 0 }],
    ["a backup line that is 90 ms slower", { gapMs: 6000, delayMs: 90 }],
])("%s costs only the real gap, and is noted", (_name, { gapMs, delayMs }) =>
    // Learning leaves the checks' connections idle for long enough that the browser tests them before use.
    onCalmPage({ learn: true }, async ({ link, page, seen }) => {
        await link.set("provider", { cut: gapMs > 0 });
        await link.readdress(NEW_ADDRESS);
        await sleep(gapMs);
        await link.set("provider", { delayMs });
        await untilText(page.locator("#public-address"), NEW_ADDRESS, 75_000);
        await untilText(
            page.locator("#incidents"),
            /Public address changed/,
            60_000,
        );
        // A slowdown would be named within these.
        await passRounds(page, 12);
        await untilVerdict(page, "none none");
        const { incidents, addressChanges } = await exportJson(page);
        expect(addressChanges).toMatchObject([
            { from: FIRST_ADDRESS, steps: [{ address: NEW_ADDRESS }] },
        ]);
        expect(await seen()).toEqual(gapMs > 0 ? ["isp down"] : []);
        expect(incidents.filter(({ brief }) => !brief)).toHaveLength(
            gapMs > 0 ? 1 : 0,
        );
        expect(Math.abs((incidents[0]?.downMs ?? 0) - gapMs)).toBeLessThan(
            1500,
        );
    }),
);

test.concurrent.each([
    ["is found before one across a VPN", [AT_HOME, ACROSS_VPN], "isp"],
    [
        "is missing, and the one across a VPN convicts nobody",
        [ACROSS_VPN],
        "connection",
    ],
])("the real router %s", (_name, routers, cause) =>
    onLink(
        {
            hosts: [...routers, ...INTERNET_HOSTS],
            config: { detectGateway: true },
        },
        async ({ link, open }) => {
            const page = await open();
            await untilStatus(page, "Local Gateway", "ok");
            expect(
                await row(page, "Local Gateway")
                    .getByRole("link")
                    .getAttribute("href"),
            ).toBe(`http://${routers[0].address}/`);
            const verdicts = await watchVerdicts(page);
            await passRounds(page, 4);
            await link.set("provider", { cut: true });
            await untilVerdict(page, `${cause} down`, 8000);
            await passRounds(page, 2);
            expect(
                new Set((await verdicts()).map(({ verdict }) => verdict)),
            ).toEqual(new Set([`${cause} down`]));
        },
    ),
);

test.concurrent(
    "a modem whose page hangs is left in peace, and is no fault",
    () =>
        onLink({}, async ({ link, open }) => {
            const page = await open();
            await untilStatus(page, "modem", "ok");
            const verdicts = await watchVerdicts(page);
            const hungMs = await link.change("modem", { hangs: true });
            await untilStatus(page, "modem", "timeout");
            const statuses = await watchAttribute(page, "data-status");
            const sparseMs = async () =>
                (await link.requestsTo("modem"))
                    .map(({ timeMs }) => timeMs)
                    .filter((timeMs) => timeMs > hungMs + 10_000);
            await until(
                async () => (await sparseMs()).length >= 2,
                true,
                48_000,
            );
            const timesMs = await sparseMs();
            for (const [index, timeMs] of timesMs.slice(1).entries())
                expect(timeMs - timesMs[index]).toBeGreaterThan(14_900);
            expect(await statuses()).not.toContain("pending");
            expect(await verdicts()).toEqual([]);
        }),
);

test.concurrent("the name check's own operator being down is no fault", () =>
    onCalmPage({}, async ({ link, page, seen }) => {
        const downMs = await link.change("names", {
            nameless: true,
            hangs: true,
        });
        const rivals = async () =>
            new Set(
                (await link.requestsTo("resolver"))
                    .filter(
                        ({ timeMs, asked }) =>
                            timeMs > downMs && /^h\d+\.test$/.test(asked),
                    )
                    .map(({ asked }) => asked),
            );
        await until(async () => (await rivals()).size >= 3, true, 27_000);
        await passRounds(page, 4);
        expect([await seen(), await hop(page, "dns")]).toEqual([[], "fine"]);
    }),
);

test.concurrent("12 of 16 hosts that refuse connections are services", () => {
    const hosts = INTERNET_HOSTS.slice(0, 16);
    return onCalmPage(
        { hosts: [ROUTER, ...hosts] },
        async ({ link, page, seen }) => {
            for (const { name } of hosts.slice(4))
                await link.change(name, { refuses: true });
            await untilVerdict(page, "service down", 15_000);
            await passRounds(page, 5);
            expect(await seen()).toEqual(["service down"]);
        },
    );
});

test("a starved network process is unmeasured time, and the page says so", () =>
    onCalmPage({}, async ({ browser, page, seen }) => {
        const { id } = (await processesOf(browser)).find(({ type }) =>
            /NetworkService/.test(type),
        );
        const statuses = await watchAttribute(page, "data-status");
        for (const stoppedMs of [1500, 400, 700, 400, 2500, 400, 12_000]) {
            process.kill(id, "SIGSTOP");
            await sleep(stoppedMs).finally(() => process.kill(id, "SIGCONT"));
            await sleep(1500);
        }
        await untilText(page.locator("#notices"), /too busy/);
        await passRounds(page, 4);
        expect(await seen()).toEqual([]);
        expect(
            (await statuses()).filter((status) => status === "timeout").length,
        ).toBeLessThanOrEqual(1);
        expect((await exportJson(page)).incidents).toEqual([]);
    }));
