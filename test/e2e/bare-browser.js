import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { freePort, scratchFolder, untilListening } from "./programs.js";
import { launchBrowser } from "../network/launch-browser.js";
import { startScreen } from "../network/screen.js";

/** A headed Chromium with nothing attached. It ends with the test, as do the two servers. Gives its debugging port. */
export async function startBareBrowser(internet, site) {
    const screen = await startScreen();
    const profile = scratchFolder();
    writeFileSync(
        `${profile}/Local State`,
        '{"internal_only_uis_enabled":true}',
    );
    const port = await freePort();
    const child = launchBrowser(internet, {
        profile,
        headed: { display: screen.display, port },
    });
    onTestFinished(async () => {
        child.kill();
        screen.close();
        await Promise.all([
            once(child, "exit"),
            internet.close(),
            site.close(),
        ]);
    });
    await untilListening(port);
    return port;
}
