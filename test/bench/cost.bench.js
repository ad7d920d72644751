import { expect, test } from "vitest";
import { openBlank, seed } from "../e2e/in-page.js";
import { scratchFolder } from "../e2e/programs.js";
import { processesOf, sleep } from "../e2e/world.js";
import { sideBySide } from "./figures.js";
import {
    DELAY_MS,
    hostUrls,
    memoryMb,
    onStage,
    watchLongTasks,
} from "./stage.js";
import { probeWithNoPage } from "./yardsticks.js";

/** The page is made to stay open, so it is measured once its code has been compiled and its memory filled. */
const SETTLE_MS = { page: 120_000, noPage: 12_000 };
const MEASURE_MS = 60_000;

const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);

const costOf = (hosts, open) => () =>
    onStage(
        { hosts, profile: scratchFolder(), context: { deviceScaleFactor: 2 } },
        async (world) => {
            const page = await open(world, hostUrls(hosts));
            const longestTask = await watchLongTasks(page);
            const before = new Map(
                (await processesOf(world.browser)).map(({ id, cpuTime }) => [
                    id,
                    cpuTime,
                ]),
            );
            await sleep(MEASURE_MS);
            const after = await processesOf(world.browser);
            const percent = (processes) =>
                (total(
                    processes,
                    ({ id, cpuTime }) => cpuTime - (before.get(id) ?? 0),
                ) *
                    100_000) /
                MEASURE_MS;
            const ofType = (pattern) =>
                percent(after.filter(({ type }) => pattern.test(type)));
            return {
                cpuPercent: percent(after),
                renderer: ofType(/renderer/),
                compositor: ofType(/GPU/),
                memoryMb: total(after, memoryMb),
                longestTaskMs: await longestTask(),
            };
        },
    );

async function noPage(world, urls) {
    const page = await openBlank(world);
    await page.evaluate(probeWithNoPage, urls);
    await sleep(SETTLE_MS.noPage);
    return page;
}

async function withFullWindow(world, urls) {
    await seed(world, { urls, hours: 0.1, untilAgoMs: 0, usualMs: DELAY_MS });
    const page = await world.open();
    await sleep(SETTLE_MS.page);
    return page;
}

test("CPU and memory of the whole browser", async () => {
    const { probesAlone, ours } = await sideBySide({
        probesAlone: costOf(24, noPage),
        ours: costOf(24, withFullWindow),
    });
    const { ours240 } = await sideBySide(
        { ours240: costOf(240, withFullWindow) },
        1,
    );
    expect
        .soft(ours.cpuPercent / probesAlone.cpuPercent)
        .toBeLessThanOrEqual(1.25);
    expect.soft(ours240.cpuPercent / ours.cpuPercent).toBeLessThanOrEqual(10);
    expect.soft(ours240.memoryMb / ours.memoryMb).toBeLessThanOrEqual(10);
    expect.soft([ours.longestTaskMs, ours240.longestTaskMs]).toEqual([0, 0]);
});
