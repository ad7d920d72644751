import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

test("index.html with the scripts and styles that it names is at most 50 KiB gzipped", () => {
    const named = [
        ...readFileSync("dist/index.html", "utf8").matchAll(
            /(?:src|href)="([^"]+\.(?:js|css))"/g,
        ),
    ].map(([, path]) => path);
    const bytes = ["index.html", ...named].reduce(
        (total, path) => total + gzipSync(readFileSync(`dist/${path}`)).length,
        0,
    );
    console.log(`First load: ${(bytes / 1024).toFixed(1)} KiB gzipped`);
    expect(named.length).toBeGreaterThanOrEqual(2);
    expect(bytes).toBeLessThanOrEqual(50 * 1024);
});
