/** @module-tag full */
import { expect, test } from "vitest";
import { loadLink } from "./load-tests.js";
import { onLink } from "./on-link.js";
import { button } from "./world.js";

test.concurrent.for([
    ["a calm line", "wifi", {}, "ok", /^Fit for calls.*only these 3 minutes/s],
    [
        "slow Wi-Fi",
        "wifi",
        { delayMs: 240 },
        "fault",
        /slow to respond, in your own network/,
    ],
    [
        "5% loss",
        "provider",
        { loss: 0.05 },
        "fault",
        /Packets are being lost, beyond your router/,
    ],
    [
        "a deep queue",
        "provider",
        { delayMs: 1300 },
        "fault",
        /^Not fit for calls.*slow to respond, beyond your router/s,
    ],
    [
        "blocked UDP",
        "provider",
        { noUdp: true },
        "fault",
        /UDP, which calls use, is blocked/,
    ],
])(
    "from an empty profile, the test knows %s",
    { timeout: 240_000 },
    ([, place, conditions, outcome, text]) =>
        onLink({ stun: true }, async ({ link, context }) => {
            await link.set(place, conditions);
            const page = await context.newPage();
            await page.goto(`${link.url}?view=test`);
            await button(page, "Start test").click();
            const card = page.locator("[data-test-result]");
            expect(await card.innerText({ timeout: 190_000 })).toMatch(text);
            expect(await card.getAttribute("data-test-result")).toBe(outcome);
        }),
);

test.concurrent(
    "its load test finds a queue that forms only when the line is busy",
    () =>
        onLink(loadLink(), async ({ link, context }) => {
            await link.set("provider", {
                mbps: { down: 5, up: 1 },
                bufferMs: 400,
            });
            const page = await context.newPage();
            await page.goto(`${link.url}?view=test&minutes=1`);
            await page.getByLabel("Also run a load test").check();
            await button(page, "Start test").click();
            expect(
                await page
                    .locator("[data-test-result]")
                    .innerText({ timeout: 120_000 }),
            ).toMatch(
                /lags when it is busy, beyond your router.*Download\s+[45]\.\d Mbit.*SQM/s,
            );
        }),
);
