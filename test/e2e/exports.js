import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { button, downloadBy } from "./world.js";

export async function exportFile(page, name, range = "Everything") {
    await button(page, "Export").click();
    await page
        .getByRole("dialog")
        .getByLabel("Range")
        .selectOption({ label: range });
    const path = await downloadBy(page, name);
    await button(page, "Close").click();
    return path;
}

export async function exportRows(page, name = "Download CSV") {
    return Papa.parse(readFileSync(await exportFile(page, name), "utf8"), {
        header: true,
        skipEmptyLines: true,
    }).data;
}

export const exportJson = async (page) =>
    JSON.parse(readFileSync(await exportFile(page, "Download JSON"), "utf8"));
export const timesOf = (rows, target) =>
    rows
        .filter((row) => row.target === target)
        .map(({ time }) => Date.parse(time));
