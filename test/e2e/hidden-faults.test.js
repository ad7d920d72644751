/** @module-tag full */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ALL_OK, checkUp } from "./check-up.js";
import { exportRows } from "./exports.js";
import { throughHiddenFault } from "./faults-on-link.js";
import { onLink } from "./on-link.js";
import { button, downloadBy, untilHealth, untilVerdict } from "./world.js";

test.concurrent(
    "an MTU black hole is no DNS fault, and reaches the check-up, the exports and the report",
    { timeout: 200_000 },
    () =>
        throughHiddenFault("large packets vanish", async ({ page }) => {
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
    throughHiddenFault("resolver takes 1.5 s", async ({ page }) =>
        expect(await checkUp(page)).toEqual({
            ...ALL_OK,
            connection: "fault",
            dns: "fault",
        }),
    ),
);

test.concurrent("a dead IPv6 is a fault", () =>
    throughHiddenFault("IPv6 is dead", async ({ page }) =>
        expect(await checkUp(page)).toEqual({
            ...ALL_OK,
            connection: "fault",
            ipv6: "fault",
        }),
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
                "fault",
                "ok",
                ...Array(5).fill("unknown"),
            ]);
        }),
);
