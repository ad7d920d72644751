import { build } from "vite";
import { layOutDatabase } from "./stored-database.js";

/** Bundles a module, with the source that it imports, and runs one of its exports in a page. */
export async function runInPage(page, entry, name, argument) {
    const [{ output }] = await build({
        configFile: false,
        logLevel: "error",
        build: {
            write: false,
            lib: { entry, name: "bundled", formats: ["iife"] },
        },
    });
    await page.evaluate(`${output[0].code}; window.bundled = bundled; null`);
    return page.evaluate(
        ([key, value]) => window.bundled[key](value),
        [name, argument],
    );
}

/** A page of the site's origin in which NetWatch does not run. */
export function openBlank({ site, open }) {
    site.files["/blank"] = {
        body: "<!doctype html>",
        headers: { "content-type": "text/html" },
    };
    return open(`${site.url}blank`);
}

export async function createDatabase(world, stored, name = "netwatch:/") {
    const page = await openBlank(world);
    await page.evaluate(layOutDatabase, [name, stored]);
    await page.close();
}

/** Fills the site's history with made-up days; see seed-history.js. */
export async function seed(world, options) {
    const page = await openBlank(world);
    await runInPage(page, "test/e2e/seed-history.js", "seedHistory", options);
    await page.close();
}
