import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { monthExport } from "../network/demo/month.js";
import { scratchFolder } from "./programs.js";
import { button } from "./world.js";

/** Imports the demo's month, and goes on to `view` it. */
export async function importMonth(
    page,
    { samples = [], ...options } = {},
    view = true,
) {
    const path = join(scratchFolder(), "month.json");
    writeFileSync(path, JSON.stringify({ ...monthExport(options), samples }));
    await button(page, "History").click();
    await page.getByLabel("Import recording").setInputFiles(path);
    await button(page, "View").waitFor({ timeout: 300_000 });
    await button(page, view ? "View" : "Close").click();
}
