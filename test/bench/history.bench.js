import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { exportFile } from "../e2e/exports.js";
import { seed } from "../e2e/in-page.js";
import { scratchFolder } from "../e2e/programs.js";
import { button, sleep } from "../e2e/world.js";
import { sideBySide } from "./figures.js";
import {
    errorsOf,
    hostUrls,
    latenciesIn,
    missedRounds,
    onStage,
    openNetWatch,
    roundsDuring,
    usedMb,
    watchLongTasks,
} from "./stage.js";

const RANGES = ["1 h", "24 h", "7 d", "30 d", "5 min"];

/** From the click to the frame after the rows were drawn. */
const drawTimeMs = (page, label) =>
    button(page, label).evaluate(async (element) => {
        const frame = () => new Promise(requestAnimationFrame);
        const startMs = performance.now();
        element.click();
        while (document.querySelector("#hosts").ariaBusy) await frame();
        await frame();
        return performance.now() - startMs;
    });

async function probingDuring(page, action) {
    const longestTask = await watchLongTasks(page);
    let figures;
    const rounds = await roundsDuring(page, async () => {
        [figures] = await Promise.all([action(), sleep(8000)]);
    });
    return {
        ...figures,
        medianErrorMs: errorsOf(latenciesIn(rounds)).medianErrorMs,
        missedRounds: missedRounds(rounds, 24),
        longestTaskMs: await longestTask(),
    };
}

test("24 targets with full stores", async () => {
    const profile = scratchFolder();
    await onStage({ profile }, async (world) => {
        await seed(world, {
            urls: hostUrls(24),
            hours: 7 * 24,
            summaryDays: 400,
        });
        const firstFigures = (folder) => async () => {
            const page = await openNetWatch(world, world.site.url + folder);
            const firstFiguresMs = await page.evaluate(
                () => window.firstRoundMs,
            );
            await page.close();
            return { firstFiguresMs };
        };
        const { empty, full } = await sideBySide({
            empty: firstFigures("a/"),
            full: firstFigures(""),
        });
        expect
            .soft(full.firstFiguresMs / empty.firstFiguresMs)
            .toBeLessThanOrEqual(1.1);

        const page = await openNetWatch(world);
        // By then, the leading tab has digested the seeded days.
        await sleep(15_000);
        console.log(`Stored: ${(await usedMb(page)).toFixed(1)} MB`);
        const { idle, browsing } = await sideBySide({
            idle: () => probingDuring(page, () => ({})),
            browsing: () =>
                probingDuring(page, async () => {
                    const times = {};
                    for (const label of RANGES) {
                        times[label] = await drawTimeMs(page, label);
                        await sleep(1300);
                    }
                    return times;
                }),
        });
        for (const label of RANGES)
            expect.soft(browsing[label], label).toBeLessThanOrEqual(300);
        expect
            .soft(browsing.medianErrorMs)
            .toBeLessThanOrEqual(idle.medianErrorMs + 1);
        expect.soft(browsing.missedRounds).toBe(0);

        let path;
        const timed = (action) => () =>
            probingDuring(page, async () => {
                const startMs = performance.now();
                await action();
                return {
                    seconds: (performance.now() - startMs) / 1000,
                    fileMb: statSync(path).size / 1e6,
                };
            });
        const transfers = await sideBySide(
            {
                csv7d: timed(
                    async () =>
                        (path = await exportFile(
                            page,
                            "Download CSV",
                            "Last 7 d",
                        )),
                ),
                json7d: timed(
                    async () =>
                        (path = await exportFile(
                            page,
                            "Download JSON",
                            "Last 7 d",
                        )),
                ),
                import7d: timed(async () => {
                    await button(page, "History").click();
                    await page
                        .getByLabel("Import recording")
                        .setInputFiles(path);
                    await button(page, "View").waitFor({ timeout: 300_000 });
                }),
            },
            1,
        );
        for (const { missedRounds: missed, medianErrorMs } of Object.values(
            transfers,
        )) {
            expect.soft(missed).toBe(0);
            expect
                .soft(medianErrorMs)
                .toBeLessThanOrEqual(2 * idle.medianErrorMs);
        }
    });
});
