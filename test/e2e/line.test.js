/** @module-tag full */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cutsOf } from "../network/packet/faults.js";
import { about } from "../unit/engine/scripts.js";
import { exportFile, exportJson, exportRows } from "./exports.js";
import { throughFault } from "./faults-on-link.js";
import { onLink, untilBaselines } from "./on-link.js";
import {
    button,
    downloadBy,
    expectAccessible,
    passRounds,
    sleep,
    untilHealth,
    untilText,
    untilVerdict,
} from "./world.js";

// The longest come first, so that those that run side by side end together.
test.concurrent(
    "lost packets are named, and their estimate reaches the history, the exports and the report",
    { timeout: 240_000 },
    () =>
        throughFault("10% loss", async ({ page, startMs }) => {
            // By then, chance moves the estimate by about a point.
            await sleep(startMs + 125_000 - Date.now());
            const shown = () =>
                page.locator("#loss").getAttribute("data-loss-percent");
            const percent = Number(await shown());
            expect(percent).toBeGreaterThan(10 / 1.5);
            expect(percent).toBeLessThan(10 * 1.5);
            await expectAccessible(page);

            await button(page, "Pause").click();
            await button(page, "1 h").click();
            await untilText(page.locator("#loss"), /\d%/);
            const stored = await shown();
            // The calm start is part of this range.
            expect(Number(stored)).toBeGreaterThan(percent / 2);
            const [incident] = await exportRows(page, "Download incidents CSV");
            expect(incident).toMatchObject({
                verdict: "isp",
                symptom: "lossy",
                down_s: "0",
            });
            expect(
                Math.abs(incident.estimated_loss_percent - percent),
            ).toBeLessThan(1.5);
            await button(page, "Report").click();
            expect(
                readFileSync(await downloadBy(page, "Download report"), "utf8"),
            ).toMatch(
                new RegExp(
                    `Estimated packet loss</dt>\\s*<dd>\\s*${stored}%.*losing packets`,
                    "s",
                ),
            );
            await button(page, "Close").click();

            const file = await exportFile(page, "Download JSON");
            await button(page, "History").click();
            await page.locator("input[type=file]").setInputFiles(file);
            await button(page, "View").click();
            await button(page, "Report").click();
            expect(
                readFileSync(await downloadBy(page, "Download report"), "utf8"),
            ).toMatch(new RegExp(`<dd>\\s*${stored}%`));
        }),
);

test.concurrent(
    "a page opened during a slowdown uses stored baselines, until the user calls it normal",
    () =>
        onLink({}, async ({ link, open }) => {
            const page = await open();
            await untilBaselines(page);
            await link.set("provider", { delayMs: 150 });
            await page.reload();
            await untilVerdict(page, "isp slow", 30_000);
            await button(page, "This is normal now").click({ timeout: 60_000 });
            await untilHealth(page, "healthy");
            await untilVerdict(page, "none none");
        }),
);

test.concurrent("a queue of 1.3 s is slow, with no downtime", () =>
    throughFault("1.3 s queue", async ({ link, page }) => {
        await passRounds(page, 4);
        await link.set("provider", {});
        await untilVerdict(page, "none none", 30_000);
        expect((await exportJson(page)).incidents).toMatchObject([
            { verdict: "isp", symptom: "slow", downMs: 0 },
        ]);
    }),
);

test.concurrent(
    "short drops are one incident, each right to half a second",
    () =>
        throughFault("1.5 s cuts", async ({ page, fault, startMs }) => {
            const drops = cutsOf(fault, startMs)
                .slice(0, 3)
                .map((cut) => ({
                    startMs: about(cut.startMs),
                    endMs: about(cut.endMs),
                }));
            await button(page, "Pause").click();
            expect((await exportJson(page)).incidents).toMatchObject([
                { verdict: "isp", symptom: "down", drops },
            ]);
            // Drops shorter than a round can all fall between the modem's probes.
            await untilText(
                page.locator("#incident-list"),
                /^(Provider's side dropped 3 times|Dropped 3 times beyond your router).*3 drops, \d\.\d s in all/s,
            );
        }),
);

test.concurrent("bursts of delay on the Wi-Fi are unsteady", () =>
    throughFault("300 ms bursts", async ({ page }) => {
        expect(await page.title()).toMatch(
            /^DEGRADED: Your own network is unsteady/,
        );
        expect(await exportRows(page, "Download incidents CSV")).toMatchObject([
            { verdict: "local", symptom: "unsteady" },
        ]);
    }),
);
