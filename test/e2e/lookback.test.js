import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exportFile, exportRows } from "./exports.js";
import { seed } from "./in-page.js";
import {
    button,
    createWorld,
    expectAccessible,
    namesIn,
    quick,
    row,
    untilStatus,
    untilText,
} from "./world.js";

const HOUR_MS = 3_600_000;

async function seededWorld(urls = ["https://a.test/"], hours = 40) {
    const world = await createWorld({
        config: quick("a"),
        context: { timezoneId: "Asia/Tokyo" },
    });
    const ago = (count) => Date.now() - count * HOUR_MS;
    await seed(world, {
        urls,
        hours,
        summaryDays: 30,
        spikeMs: ago(3),
        failureMs: ago(5),
        gap: [ago(18), ago(12)],
    });
    return world;
}

/** The shares of the large chart's width at which its top edge has a failure mark, and at which it is blank. */
const readChart = (page) =>
    page.locator(".uplot canvas").evaluate((canvas) => {
        const [area, whole] = [document.querySelector(".u-over"), canvas].map(
            (element) => element.getBoundingClientRect(),
        );
        const { data, width, height } = canvas
            .getContext("2d")
            .getImageData(
                area.x - whole.x,
                area.y - whole.y,
                area.width,
                area.height,
            );
        const pixel = (x, y) => data.subarray((y * width + x) * 4);
        const where = (accept) =>
            Array.from({ length: width }, (_, x) => x)
                .filter(accept)
                .map((x) => x / width);
        const hasBlue = (x) =>
            Array.from({ length: height }, (_, y) => pixel(x, y)).some(
                ([red, , blue]) => blue - red > 100,
            );
        return {
            failures: where((x) => pixel(x, 2)[0] > 180 && pixel(x, 2)[1] < 60),
            blank: where((x) => !hasBlue(x)),
        };
    });

test("rows and the large chart follow the range, and keep one spike and one failure", async () => {
    const page = await (await seededWorld()).open();
    await untilStatus(page, "a", "ok");
    await button(page, "24 h").click();
    await untilText(
        page.locator("#range-note"),
        /^74% of this range was measured\.$/,
    );
    expect(await row(page, "a").innerText()).toMatch(/\b22\s.*<0\.1%/s);
    await untilText(page.locator("#window-figures"), "/ 888 ms");

    await button(row(page, "a"), "a").click();
    const dialog = page.getByRole("dialog");
    await untilText(dialog, /1 of \d+ probes failed.*median 22.*max 888/s);
    const { failures, blank } = await readChart(page);
    expect(failures[0]).toBeCloseTo(19 / 24, 1);
    expect(
        blank.filter((share) => share < 0.95).length /
            blank.filter((share) => share > 0.24 && share < 0.51).length,
    ).toBe(1);
    await expectAccessible(page);

    const { x, y, width } = await page.locator(".u-over").boundingBox();
    await page.mouse.move(x + width * 0.85, y + 50);
    await untilText(page.locator(".u-legend"), /Median\s*2\d\.\d ms/);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.9, y + 50, { steps: 4 });
    await page.mouse.up();
    await untilText(dialog, /0 of 2\d\d\d probes failed.*max 888/s);
    const hourShown = async () =>
        Number(/, (\d\d):/.exec(await page.locator(".period").innerText())[1]);
    const tokyoHour = await hourShown();
    await dialog.getByLabel("UTC").check();
    expect(await hourShown()).toBe((tokyoHour + 15) % 24);
    await button(page, "Close").click();

    await button(page, "30 d").click();
    await untilText(page.locator("#range-note"), "approximate");
    expect(await row(page, "a").locator(".median").innerText()).toBe("≈22");
    await untilText(page.locator("#window-figures"), "/ 888 ms");
    // The second reading comes from the day digests that the first one left.
    const reading = () =>
        page.locator("#range-note, .failed, .median, .jitter").allInnerTexts();
    const first = await reading();
    await button(page, "30 d").click();
    await page.locator("#hosts:not([aria-busy])").waitFor();
    expect(await reading()).toEqual(first);
    await row(page, "a").locator("canvas").click();
    await untilText(dialog, /1 of \d+ probes failed.*max 888.*approximate/s);
    expect((await readChart(page)).failures).not.toEqual([]);
});

test(
    "a long export shows progress and can be cancelled",
    { tags: "full" },
    async () => {
        const urls = Array.from(
            { length: 24 },
            (_, index) => `https://h${index}.test/`,
        );
        const page = await (await seededWorld(urls, 72)).open();
        const downloads = [];
        page.on("download", (download) => downloads.push(download));
        await button(page, "Export").click();
        await page
            .getByRole("dialog")
            .getByLabel("Range")
            .selectOption({ label: "Last 7 d" });
        await expectAccessible(page);
        await button(page, "Download CSV").click();
        await page.locator("progress[value]").waitFor();
        await button(page, "Cancel").click();
        await untilText(page.getByRole("dialog"), "Cancelled.");
        expect(downloads).toEqual([]);
    },
);

test("an import is kept apart, probes nothing, and counts once", async () => {
    const sender = await (
        await seededWorld(["https://theirs.test/"], 2)
    ).open();
    await button(sender, "Pause").click();
    const file = readFileSync(
        await exportFile(sender, "Download JSON", "Last 24 h"),
    );
    const theirs = (rows) =>
        rows.filter(({ target }) => target === "theirs.test");
    const sent = theirs(await exportRows(sender));

    const { internet, open } = await createWorld({ config: quick("b") });
    const page = await open();
    await button(page, "History").click();
    const choose = async (buffer, outcome) => {
        await page.getByLabel("Import recording").setInputFiles({
            name: "theirs.json",
            mimeType: "application/json",
            buffer,
        });
        await untilText(page.getByRole("dialog"), outcome);
    };
    await choose(file.subarray(0, -900), /cut off.*Nothing was changed/);
    await choose(Buffer.from("{}"), "not a NetWatch");
    await choose(file, "Imported “theirs.json”");
    await choose(file, "already here");
    expect(await page.evaluate(() => indexedDB.databases())).toHaveLength(2);

    await button(page, "View").click();
    await expect.poll(() => namesIn(page)).toContain("theirs.test");
    expect(await namesIn(page)).not.toContain("b");
    await untilText(page.locator("#recording"), "imported recording");
    expect(theirs(await exportRows(page))).toEqual(sent);

    await button(page, "Back to this device").click();
    await untilStatus(page, "b", "ok");
    expect(theirs(await exportRows(page))).toEqual([]);
    expect(internet.requestsTo("theirs.test")).toEqual([]);
});
