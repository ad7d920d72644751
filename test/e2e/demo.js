import { startDemo } from "../network/demo/site.js";
import { sleep, until, untilHealth } from "./world.js";

/** Opens a demo of its own, chooses the fault from the menu after `calmMs`, and waits for its verdict. */
export async function showInDemo(
    context,
    { label, shows, seconds },
    calmMs,
    then,
) {
    const demo = await startDemo();
    const page = await context.newPage();
    try {
        await page.goto(demo.url);
        const menu = page.getByLabel("Simulate");
        await menu.selectOption("No fault");
        await untilHealth(page, "healthy");
        await sleep(calmMs);
        await menu.selectOption(label);
        await until(
            () =>
                page
                    .locator("#verdict")
                    .evaluate(
                        ({ dataset }) =>
                            `${dataset.verdict} ${dataset.symptom} ${dataset.finding}`,
                    ),
            shows,
            1000 * seconds,
        );
        await then?.(page);
    } finally {
        await page.close();
        await demo.close();
    }
}
