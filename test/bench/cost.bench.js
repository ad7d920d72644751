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

/** Every host's connection has been set up by then. Long tasks count from here on. */
const START_MS = 12_000;
/** The page is made to stay open, so its CPU and memory are measured once its code has been compiled. */
const SETTLE_MS = 108_000;
const MEASURE_MS = 60_000;

const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);

const costOf = (hosts, open, settleMs) => () =>
    onStage(
        { hosts, profile: scratchFolder(), context: { deviceScaleFactor: 2 } },
        async (world) => {
            const page = await open(world, hostUrls(hosts));
            await sleep(START_MS);
            const longestTask = await watchLongTasks(page);
            await sleep(settleMs);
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
    return page;
}

async function withFullWindow(world, urls) {
    await seed(world, { urls, hours: 0.1, untilAgoMs: 0, usualMs: DELAY_MS });
    return world.open();
}

test("CPU and memory of the whole browser", async () => {
    const { probesAlone, ours } = await sideBySide({
        probesAlone: costOf(24, noPage, 0),
        ours: costOf(24, withFullWindow, SETTLE_MS),
    });
    const { ours240 } = await sideBySide(
        { ours240: costOf(240, withFullWindow, SETTLE_MS) },
        1,
    );
    expect
        .soft(ours.cpuPercent / probesAlone.cpuPercent)
        .toBeLessThanOrEqual(1.25);
    expect.soft(ours240.cpuPercent / ours.cpuPercent).toBeLessThanOrEqual(10);
    expect.soft(ours240.memoryMb / ours.memoryMb).toBeLessThanOrEqual(10);
    expect.soft([ours.longestTaskMs, ours240.longestTaskMs]).toEqual([0, 0]);
});
