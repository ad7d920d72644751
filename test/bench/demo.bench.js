import { afterAll, test } from "vitest";
import { showInDemo } from "../e2e/demo.js";
import { FAULTS } from "../network/demo/faults.js";
import { startInternet } from "../network/internet.js";
import { launchBrowser } from "../network/launch-browser.js";

const internet = await startInternet();
const browser = await launchBrowser(internet);
afterAll(async () => {
    await browser.close();
    await internet.close();
});

test.concurrent.each(FAULTS)(
    "the demo names $label within its time in the tour",
    async (fault) => {
        await showInDemo(await browser.newContext(), fault, 25_000);
    },
);
