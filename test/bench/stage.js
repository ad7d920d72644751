import { readFileSync } from "node:fs";
import { createWorld, roundsOf, tapRounds } from "../e2e/world.js";
import { median, quantile } from "./figures.js";

export const DELAY_MS = 40;

export const hostUrls = (count) =>
    Array.from({ length: count }, (_, index) => `https://host${index}.test/`);

/** Runs `action` in a fresh browser, with hosts that answer after DELAY_MS. */
export async function onStage({ hosts = 24, headers, ...options }, action) {
    const world = await createWorld({
        config: { detectGateway: false, targets: hostUrls(hosts) },
        own: true,
        ...options,
    });
    world.internet.set("*", { delayMs: DELAY_MS, headers });

    try {
        return await action(world);
    } finally {
        await world.browser.close();
    }
}

export async function openNetWatch(world, url) {
    await tapRounds(world.context);
    const page = await world.open(url);
    await page.locator("[data-status=ok]").first().waitFor();
    return page;
}

/** The rounds that NetWatch reports while `during` runs. */
export async function roundsDuring(page, during) {
    await page.evaluate(() => (window.rounds = []));
    await during();
    return roundsOf(page);
}

/** A failed probe counts as an endless error, so it cannot flatter a figure. */
export const latenciesIn = (rounds) =>
    rounds.flatMap(({ samples }) =>
        Object.values(samples).map(({ latencyMs }) => latencyMs ?? Infinity),
    );

/** Starts to note the page's long tasks, with `buffered` those so far too. Returns a function that gives the longest. */
export async function watchLongTasks(page, { buffered = false } = {}) {
    await page.evaluate((buffered) => {
        window.longestTaskMs = 0;
        new PerformanceObserver((list) => {
            for (const { duration } of list.getEntries())
                window.longestTaskMs = Math.max(window.longestTaskMs, duration);
        }).observe({ type: "longtask", buffered });
    }, buffered);
    return () => page.evaluate(() => window.longestTaskMs);
}

/** Rounds that left the grid, or lack a host. */
export function missedRounds(rounds, hosts) {
    const due =
        Math.round((rounds.at(-1).timeMs - rounds[0].timeMs) / 2000) + 1;
    return (
        due -
        rounds.filter(({ samples }) => Object.keys(samples).length === hosts)
            .length
    );
}

export const usedMb = (page) =>
    page.evaluate(
        async () =>
            (await navigator.storage.estimate()).usageDetails.indexedDB / 1e6,
    );

export const errorsOf = (latenciesMs) => ({
    medianErrorMs: median(latenciesMs) - DELAY_MS,
    p95ErrorMs: quantile(latenciesMs, 0.95) - DELAY_MS,
});

/**
 * Shared pages are split among their users, so that the sum is true. `Pss_Anon` leaves
 * out the program's files, whose share changes as other browsers come and go. Linux only.
 */
export const memoryMb = ({ id }, field = "Pss") =>
    Number(
        new RegExp(`${field}:\\s+(\\d+)`).exec(
            readFileSync(`/proc/${id}/smaps_rollup`, "utf8"),
        )[1],
    ) / 1000;
