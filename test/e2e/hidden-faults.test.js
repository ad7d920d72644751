import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { median } from "../../src/model/figures/statistics";
import { HIDDEN_ON_LINK, OFF_ROUTE } from "../network/packet/hidden-faults.js";
import { urlOf } from "../network/packet/hosts.js";
import { exportRows } from "./exports.js";
import { onCalmPage, onLink, throughHidden } from "./on-link.js";
import {
    button,
    downloadBy,
    expectAccessible,
    roundsOf,
    until,
    untilHealth,
    untilStatus,
    untilText,
    untilVerdict,
} from "./world.js";

/** Runs a check-up, which must end within 20 s, and gives each line's result. */
async function checkUp(page, name = "Check-up") {
    await button(page, name).click();
    await until(
        () => page.locator("[data-check][data-result]").count(),
        6,
        20_000,
    );
    return Object.fromEntries(
        await page
            .locator("[data-check]")
            .evaluateAll((lines) =>
                lines.map(({ dataset }) => [dataset.check, dataset.result]),
            ),
    );
}
const ALL_OK = {
    router: "ok",
    dns: "ok",
    ipv4: "ok",
    ipv6: "ok",
    "large-packets": "ok",
    udp: "ok",
};

const through = (name, then) =>
    throughHidden(
        HIDDEN_ON_LINK[name],
        async (run) => {
            expect(run.namedS).toBeLessThanOrEqual(
                HIDDEN_ON_LINK[name].withinS,
            );
            expect(run.finding).toBe(HIDDEN_ON_LINK[name].finding ?? "none");
            await then(run);
            expect(await run.wrong()).toEqual([]);
        },
        { stun: true },
    );

test.concurrent(
    "an MTU black hole is no DNS fault, and reaches the check-up, the exports and the report",
    { timeout: 200_000 },
    () =>
        through("large packets vanish", async ({ page }) => {
            expect(await checkUp(page)).toMatchObject({
                router: "ok",
                dns: "unknown",
                "large-packets": "fault",
            });
            await button(page, "Close").click();
            expect(
                await exportRows(page, "Download incidents CSV"),
            ).toMatchObject([{ finding: "large-packets", down_s: "0" }]);
            await button(page, "Report").click();
            expect(
                readFileSync(await downloadBy(page, "Download report"), "utf8"),
            ).toMatch(
                /Large packets lost.*MSS clamping.*Check-up.*They vanish/s,
            );
        }),
);

test.concurrent("a slow resolver is named", () =>
    through("resolver takes 1.5 s", async ({ page }) =>
        expect(await checkUp(page)).toEqual({ ...ALL_OK, dns: "fault" }),
    ),
);

test.concurrent(
    "a check-up finds blocked UDP, can be copied, and runs from a mirror while paused",
    () =>
        onCalmPage({ stun: true }, async ({ link, page, open, seen }) => {
            expect(await checkUp(page)).toEqual(ALL_OK);
            await expectAccessible(page);
            await link.set("provider", { noUdp: true });
            expect(await checkUp(page, "Run again")).toEqual({
                ...ALL_OK,
                udp: "fault",
            });
            await button(page, "Copy as text").click();
            expect(await page.getByLabel("Results").inputValue()).toMatch(
                /^NetWatch check-up.*\nRouter: OK\. .*\nUDP: Fault\. .*firewall/s,
            );
            await button(page, "Close").click();

            const mirror = await open();
            await mirror.evaluate(() => delete window.RTCPeerConnection);
            await untilStatus(mirror, "h0", "ok");
            await button(mirror, "Pause").click();
            expect(await checkUp(mirror)).toEqual({
                ...ALL_OK,
                udp: "unknown",
            });
            expect(await seen()).toEqual([]);
        }),
);

/** How far the hosts that no route fault hits have moved since their first rounds. The load on this machine moves all hosts alike. */
async function driftMs(page) {
    const rounds = await roundsOf(page);
    const typicalMs = (some, url) =>
        median(some.flatMap(({ samples }) => samples[url]?.latencyMs ?? []));
    return median(
        OFF_ROUTE.map(urlOf).map(
            (url) =>
                typicalMs(rounds.slice(-10), url) -
                typicalMs(rounds.slice(0, 8), url),
        ),
    );
}

test.concurrent(
    "a slow route names the hosts that are hit and those that are not",
    () =>
        through("9 of 22 hosts gain 130 ms", async ({ page }) => {
            await button(page, "Evidence").click();
            const verdict = page.locator("#verdict");
            const wording =
                /between your provider and some hosts.*h0, h1, h5.*about (\d+) ms longer.*while h2, h3/s;
            await untilText(verdict, wording);
            await vi.waitFor(
                async () => {
                    const [, shownMs] = wording.exec(await verdict.innerText());
                    const dueMs = 130 + (await driftMs(page));
                    // The page rounds to 10 ms.
                    expect(Math.abs(shownMs - dueMs)).toBeLessThan(10);
                },
                { timeout: 15_000, interval: 500 },
            );
        }),
);

test.concurrent("a dead IPv6 is a fault", () =>
    through("IPv6 is dead", async ({ page }) =>
        expect(await checkUp(page)).toEqual({ ...ALL_OK, ipv6: "fault" }),
    ),
);

test.concurrent(
    "a network that never had IPv6 has no fault, and a cut line no finding",
    () =>
        onLink({ stun: true }, async ({ link, open }) => {
            await link.set("provider", { cutFamily: 6 });
            const page = await open();
            await untilHealth(page, "healthy");
            expect(await checkUp(page)).toEqual({ ...ALL_OK, ipv6: "absent" });
            await link.set("provider", { cut: true });
            await untilVerdict(page, "isp down");
            const results = await checkUp(page, "Run again");
            expect(Object.values(results)).toEqual([
                "ok",
                ...Array(5).fill("unknown"),
            ]);
        }),
);
