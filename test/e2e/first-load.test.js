import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sum } from "../../src/model/figures/statistics";
import { createWorld, untilHealth } from "./world.js";

test("all that is fetched before the first verdict, workers included, is at most 140 KiB gzipped", async () => {
    const { context, site, open } = await createWorld();
    // The page itself says when, since asking it would let later files slip in.
    await context.addInitScript(() =>
        new MutationObserver((_changes, observer) => {
            if (!document.querySelector("[data-health=healthy]")) return;
            observer.disconnect();
            window.judgedMs = Date.now();
        }).observe(document, { subtree: true, attributes: true }),
    );
    const page = await open();
    await untilHealth(page, "healthy");
    const judgedMs = await page.evaluate(() => window.judgedMs);
    const paths = [
        ...new Set(
            site.log.filter((_path, index) => site.timesMs[index] <= judgedMs),
        ),
    ];
    const bytes = sum(
        paths.map(
            (path) =>
                gzipSync(
                    readFileSync(`dist${path === "/" ? "/index.html" : path}`),
                ).length,
        ),
    );
    console.log(
        `First load: ${(bytes / 1024).toFixed(1)} KiB gzipped in ${paths.length} files`,
    );
    expect(paths.join()).toContain("probe-worker");
    expect(bytes).toBeLessThanOrEqual(140 * 1024);
});
