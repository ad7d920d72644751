import { chromium } from "playwright-core";
import { findProgram } from "./find-program.js";

/**
 * The only way that tests start a browser. Every name and IP literal leads to
 * the simulated internet, and the loopback addresses lead to themselves.
 */
export function launchBrowser(internet, options = {}) {
    const { publicPages, profile, context } = options;
    const rules = [
        `MAP *.far.test:443 127.0.0.1:${internet.farPort}`,
        `MAP *:443 127.0.0.1:${internet.tlsPort}`,
        `MAP * 127.0.0.1:${internet.httpPort}`,
        "EXCLUDE localhost",
        "EXCLUDE 127.0.0.1",
    ];
    const args = [
        `--host-resolver-rules=${rules.join(",")}`,
        "--no-proxy-server",
        "--ignore-certificate-errors",
        "--disable-quic",
        "--disable-gpu",
    ];
    if (publicPages) {
        args.push(
            `--ip-address-space-overrides=127.0.0.1:${internet.tlsPort}=public,127.0.0.1:${internet.httpPort}=local`,
        );
    }
    const executablePath = findProgram("CHROMIUM", [
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]);
    return profile
        ? chromium.launchPersistentContext(profile, {
              executablePath,
              args,
              ...context,
          })
        : chromium.launch({ executablePath, args });
}
