import { expect, test } from "vitest";
import { openBlank, runInPage } from "../e2e/in-page.js";
import { sleep } from "../e2e/world.js";
import { sideBySide } from "./figures.js";
import {
    errorsOf,
    hostUrls,
    latenciesIn,
    missedRounds,
    onStage,
    openNetWatch,
    roundsDuring,
} from "./stage.js";
import { keepBusy, probeFromPage } from "./yardsticks.js";

const ROUNDS = 7;
const TIMING_ALLOWED = {
    "timing-allow-origin": "*",
    "access-control-allow-origin": "*",
};

const inBlankPage =
    (measure, stage = {}) =>
    () =>
        onStage(stage, async (world) => {
            const page = await openBlank(world);
            // The browser is still busy starting up.
            await sleep(3000);
            return errorsOf(await measure(page));
        });

const fromPage = (job, { busy } = {}) =>
    inBlankPage(async (page) => {
        if (busy) await page.evaluate(keepBusy);
        return page.evaluate(probeFromPage, job);
    });

/** With the service worker in control, history being written, and alerts on. */
const netWatch =
    ({ busy, hosts = 24, headers } = {}) =>
    () =>
        onStage({ hosts, headers }, async (world) => {
            const first = await world.open();
            await first.evaluate(async () => {
                localStorage.setItem(
                    "netwatch:/:settings",
                    '{"version":1,"switches":{"notify":true,"sound":true}}',
                );
                await navigator.serviceWorker.ready;
            });
            await first.close();
            const page = await openNetWatch(world);
            expect(
                await page.evaluate(
                    () => navigator.serviceWorker.controller?.state,
                ),
            ).toBe("activated");
            if (busy) await page.evaluate(keepBusy);
            const rounds = await roundsDuring(page, () => sleep(ROUNDS * 2000));
            return {
                ...errorsOf(latenciesIn(rounds)),
                missedRounds: missedRounds(rounds, hosts),
            };
        });

test("error against a known delay", async () => {
    const all = { urls: hostUrls(24), rounds: ROUNDS, intervalMs: 2000 };
    const job = { url: hostUrls(1)[0], count: 100 };
    const result = await sideBySide({
        lone: fromPage({ urls: hostUrls(1), rounds: 40, intervalMs: 200 }),
        plain: fromPage(all),
        plainBusy: fromPage(all, { busy: true }),
        ours: netWatch(),
        oursBusy: netWatch({ busy: true }),
        ours240: netWatch({ hosts: 240 }),
        cloudflare: inBlankPage(
            (page) =>
                runInPage(
                    page,
                    "test/bench/speedtest-yardstick.js",
                    "measureLatency",
                    job,
                ),
            { headers: TIMING_ALLOWED },
        ),
        oursTimingAllowed: netWatch({ headers: TIMING_ALLOWED }),
    });
    const medianOf = (name) => result[name].medianErrorMs;
    expect.soft(medianOf("ours")).toBeLessThanOrEqual(medianOf("lone"));
    expect.soft(medianOf("ours")).toBeLessThanOrEqual(medianOf("plain") / 5);
    expect
        .soft(result.oursBusy.p95ErrorMs)
        .toBeLessThanOrEqual(result.plainBusy.p95ErrorMs / 5);
    expect
        .soft(medianOf("oursTimingAllowed"))
        .toBeLessThanOrEqual(medianOf("cloudflare") + 0.5);
    expect.soft(medianOf("ours240")).toBeLessThanOrEqual(2 * medianOf("ours"));
    expect.soft(result.ours240.missedRounds).toBe(0);
});
