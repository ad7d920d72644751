import { expect, test } from "vitest";
import { openBlank, seed } from "../e2e/in-page.js";
import { scratchFolder } from "../e2e/programs.js";
import { processesOf, sleep } from "../e2e/world.js";
import { sideBySide } from "./figures.js";
import { hostUrls, memoryMb, onStage, watchLongTasks } from "./stage.js";
import { probeWithNoPage } from "./yardsticks.js";

const SETTLE_MS = 12_000;
/** Until a long list has as many probes in memory as it ever will. */
const FILL_MS = 100_000;
const MEASURE_MS = 24_000;

const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);

const costOf = (hosts, open) => () =>
    onStage(
        { hosts, profile: scratchFolder(), context: { deviceScaleFactor: 2 } },
        async (world) => {
            const page = await open(world, hostUrls(hosts));
            await sleep(hosts > 24 ? FILL_MS : SETTLE_MS);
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
    return page;
}

async function withFullWindow(world, urls) {
    await seed(world, { urls, hours: 0.1, untilAgoMs: 0 });
    return world.open();
}

test("CPU and memory of the whole browser", async () => {
    const { probesAlone, ours, ours240 } = await sideBySide({
        probesAlone: costOf(24, noPage),
        ours: costOf(24, withFullWindow),
        ours240: costOf(240, withFullWindow),
    });
    expect
        .soft(ours.cpuPercent / probesAlone.cpuPercent)
        .toBeLessThanOrEqual(1.25);
    expect.soft(ours240.cpuPercent / ours.cpuPercent).toBeLessThanOrEqual(10);
    expect.soft(ours240.memoryMb / ours.memoryMb).toBeLessThanOrEqual(10);
    expect.soft([ours.longestTaskMs, ours240.longestTaskMs]).toEqual([0, 0]);
});
