import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { exportJson, exportRows } from "./exports.js";
import { reportOf } from "./homes.js";
import { importMonth } from "./month.js";
import {
    button,
    createWorld,
    downloadBy,
    expectAccessible,
    quick,
    until,
    untilHealth,
    untilText,
} from "./world.js";

const outcomeOf = (page) => () =>
    page.locator("[data-comparison]").getAttribute("data-comparison");

test("a recording's evenings are told across a change of the clocks, on the page and in the report", async () => {
    const zone = process.env.TZ;
    process.env.TZ = "Europe/Berlin";
    onTestFinished(
        () => void (zone ? (process.env.TZ = zone) : delete process.env.TZ),
    );
    const world = await createWorld({
        config: quick("ab"),
        context: { timezoneId: "Europe/Berlin" },
    });
    const page = await world.open();
    await importMonth(page, {
        days: 21,
        fixedAgo: 0,
        nowMs: Date.UTC(2026, 10, 5),
    });
    await untilText(
        page.locator(
            '[data-pattern=daily][data-from="19:00"][data-to="23:00"]',
        ),
        /Unsteady on 18 of 21 evenings.*crowded/,
    );
    await untilText(
        page.locator("#patterns"),
        /Drops at about 04:30 every night.*forced reconnect/,
    );
    await expectAccessible(page);

    const report = await reportOf(page);
    expect(report).toMatch(
        /was unsteady for.*from 19:00 to 23:00.*Estimated packet loss<\/td><td>2\.6%<\/td><td>0\.1%.*What rules out the home.*What is asked for.*Please check the load/,
    );
    expect(report).not.toMatch(/\byour\b/i);
    // It asks about the times of the drops, so paper must show some, however much longer the evenings were.
    expect(report.split("These are the 10 worst")[0]).toContain(
        "<b>Provider's side down</b>",
    );
});

test("a technician's visit is found to have helped", async () => {
    const world = await createWorld({ config: quick("ab") });
    const page = await world.open();
    await importMonth(page);
    await untilText(page.locator(".plot-area"), /Technician came/);
    await button(page, "Compare").click();
    await until(outcomeOf(page), "better");
    await expectAccessible(page);
    await page
        .getByLabel("What to compare")
        .selectOption("Two ranges or networks");
    await page
        .getByRole("combobox", { name: "Range", exact: true })
        .first()
        .selectOption("Everything");
    await untilText(page.getByRole("dialog"), /The two overlap/);
});

test("a marker is text, reaches a second tab and the exports, and is too fresh to judge", async () => {
    const world = await createWorld({ config: quick("ab") });
    const [page, second] = [await world.open(), await world.open()];
    await untilHealth(page, "healthy");
    await button(page, "Add marker").click();
    await page.getByLabel("What changed").fill("=New <b>router");
    await expectAccessible(page);
    await button(page, "Save").click();
    await untilText(second.locator(".plot-area"), /=New <b>router/);
    await page.reload();
    expect((await exportJson(page)).markers).toMatchObject([
        { text: "=New <b>router" },
    ]);
    expect(await exportRows(page, "Download markers CSV")).toMatchObject([
        { text: "'=New <b>router" },
    ]);
    await button(page, "Report").click();
    expect(
        readFileSync(await downloadBy(page, "Download report"), "utf8"),
    ).toContain("=New &lt;b>router");
    await button(page, "Close").click();
    await button(page, "Compare").click();
    await until(outcomeOf(page), "too-early");
    await untilText(page.getByRole("dialog"), /about 3 more days/);
});

test.each([
    [10, 800],
    [56, 2000],
])(
    "a spike every %i s is told within 4 minutes",
    { tags: ["full"], timeout: 270_000 },
    async (periodS, forMs) => {
        const world = await createWorld({
            config: quick("abcdefgh", { intervalMs: 2000, timeoutMs: 1000 }),
        });
        world.internet.set("*", () => ({
            delayMs: Date.now() % (1000 * periodS) < forMs ? 220 : 20,
        }));
        const page = await world.open();
        await untilText(
            page.locator(`[data-pattern=periodic][data-period-s="${periodS}"]`),
            new RegExp(`A spike every ${periodS} s`),
            240_000,
        );
    },
);
