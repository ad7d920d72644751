import { expect, test } from "vitest";
import { sleep } from "../e2e/world.js";
import { median, quantile, sideBySide } from "./figures.js";
import {
    DELAY_MS,
    hostUrls,
    latenciesIn,
    onStage,
    openNetWatch,
    roundsDuring,
} from "./stage.js";
import { keepBusy, probeFromPage } from "./yardsticks.js";

const ROUNDS = 8;

const errorsOf = (latenciesMs) => ({
    medianErrorMs: median(latenciesMs) - DELAY_MS,
    p95ErrorMs: quantile(latenciesMs, 0.95) - DELAY_MS,
    samples: latenciesMs.length,
});

const fromPage =
    (job, { busy } = {}) =>
    () =>
        onStage({}, async ({ open, site }) => {
            const page = await open(`${site.url}blank`);
            await sleep(2000);
            if (busy) await page.evaluate(keepBusy);
            return errorsOf(await page.evaluate(probeFromPage, job));
        });

const netWatch =
    ({ busy, ...stage } = {}) =>
    () =>
        onStage(stage, async (world) => {
            const page = await openNetWatch(world);
            if (busy) await page.evaluate(keepBusy);
            return errorsOf(
                latenciesIn(
                    await roundsDuring(page, () => sleep(ROUNDS * 2000)),
                ),
            );
        });

test("error against a known delay", async () => {
    const all = { urls: hostUrls(24), rounds: ROUNDS, intervalMs: 2000 };
    const { lone, plainBusy, ours, oursBusy } = await sideBySide({
        lone: fromPage({ urls: hostUrls(1), rounds: 40, intervalMs: 200 }),
        plain: fromPage(all),
        plainBusy: fromPage(all, { busy: true }),
        ours: netWatch(),
        oursBusy: netWatch({ busy: true }),
    });
    expect.soft(ours.medianErrorMs).toBeLessThanOrEqual(lone.medianErrorMs + 1);
    expect
        .soft(oursBusy.p95ErrorMs)
        .toBeLessThanOrEqual(plainBusy.p95ErrorMs / 5);
});
