import { expect, test } from "vitest";
import { onLink } from "../e2e/on-link.js";
import { button, sleep, untilVerdict } from "../e2e/world.js";

const MEASURE_MS = Number(process.env.MINUTES ?? 9) * 60_000;

const measure = (lowData) =>
    onLink({ fullSize: true }, async ({ link, open }) => {
        const page = await open();
        await button(page, "Targets").click();
        if (lowData) await button(page, "Low data").click();
        await sleep(30_000);
        const [, estimate] = /About (\d+) MB/.exec(
            await page.getByRole("dialog").innerText(),
        );
        const before = await link.bytes();
        await sleep(MEASURE_MS);
        const after = await link.bytes();
        const daily = (place) =>
            Math.round(
                ((after[place] - before[place]) / 1e6) *
                    (86_400_000 / MEASURE_MS),
            );
        const cutMs = await link.set("provider", { cut: true });
        await untilVerdict(page, "isp down", 60_000);
        return {
            estimateMb: Number(estimate),
            lineMb: daily("provider"),
            wifiMb: daily("wifi"),
            outageNamedS: (Date.now() - cutMs) / 1000,
        };
    });

test("data used in a day, with all checks on", async () => {
    const [usual, low] = await Promise.all([measure(false), measure(true)]);
    console.table({ usual, low });
    expect.soft(low.lineMb).toBeLessThanOrEqual(50);
    expect.soft(low.outageNamedS).toBeLessThanOrEqual(30);
    for (const { estimateMb, lineMb } of [usual, low])
        expect
            .soft(Math.abs(Math.log(estimateMb / lineMb)))
            .toBeLessThan(Math.log(1.3));
});
