import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { browserOf, startBox } from "../e2e/box.js";
import { openBlank } from "../e2e/in-page.js";
import { scratchFolder } from "../e2e/programs.js";
import { processesOf, sleep } from "../e2e/world.js";
import { hostUrls, memoryMb, onStage } from "./stage.js";
import { probeWithNoPage } from "./yardsticks.js";

const STEP_MS = 600_000;
const total = (ids, of) => ids.reduce((sum, id) => sum + of(id), 0);
/** In hundredths of a second. */
function ticksOf(id) {
    const [user, system] = readFileSync(`/proc/${id}/stat`, "utf8")
        .split(") ")[1]
        .split(" ")
        .slice(11, 13);
    return Number(user) + Number(system);
}

test(
    "an hour of netwatch --measure, beside the same probes with no page",
    { timeout: 65 * 60_000 },
    () =>
        onStage({ profile: scratchFolder() }, async (world) => {
            const urls = hostUrls(24);
            await (await openBlank(world)).evaluate(probeWithNoPage, urls);
            const folder = scratchFolder();
            const box = await startBox(world.internet, folder, {
                detectGateway: false,
                targets: urls,
            });
            const read = async () => {
                const own = [box.pid, ...browserOf(folder)];
                const bare = (await processesOf(world.browser)).map(
                    ({ id }) => id,
                );
                return {
                    own: total(own, ticksOf),
                    bare: total(bare, ticksOf),
                    mb: total(own, (id) => memoryMb({ id })),
                    dataMb: total(own, (id) => memoryMb({ id }, "Pss_Anon")),
                };
            };
            await sleep(120_000);
            const readings = [await read()];
            for (let step = 1; step <= 6; step++) {
                await sleep(STEP_MS);
                const [before, now] = [readings.at(-1), await read()];
                readings.push(now);
                const percent = (key) =>
                    ((now[key] - before[key]) * 1000) / STEP_MS;
                console.log(
                    `${10 * step} min: ${percent("own").toFixed(2)}% of a core against ${percent("bare").toFixed(2)}%, ${now.mb.toFixed(0)} MB, of which ${now.dataMb.toFixed(0)} are data`,
                );
            }
            const [first, last] = [readings[0], readings.at(-1)];
            expect.soft(box.stderr).toBe("");
            expect
                .soft((last.own - first.own) / (last.bare - first.bare))
                .toBeLessThanOrEqual(1.3);
            expect.soft(last.mb).toBeLessThan(450);
            expect.soft(last.dataMb / readings[1].dataMb).toBeLessThan(1.05);
        }),
);
