import { afterAll, test, vi } from "vitest";
import { showInDemo } from "../e2e/demo.js";
import { FAULTS } from "../network/demo/faults.js";
import { startInternet } from "../network/internet.js";
import { launchBrowser } from "../network/launch-browser.js";

// More pages would fill two cores, and the simulated hosts would answer late.
vi.setConfig({ maxConcurrency: 2 });

const internet = await startInternet();
const browser = await launchBrowser(internet);
afterAll(async () => {
    await browser.close();
    await internet.close();
});

test.concurrent.each(FAULTS)(
    "the demo names $label within its time in the tour",
    async (fault) => {
        const context = await browser.newContext();
        await showInDemo(context, fault, 25_000).finally(() => context.close());
    },
);
