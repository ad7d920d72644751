import { createWorld, roundsOf, tapRounds } from "../e2e/world.js";

export const DELAY_MS = 40;

export const hostUrls = (count) =>
    Array.from({ length: count }, (_, index) => `https://host${index}.test/`);

/** Runs `action` in a fresh browser, with hosts that answer after DELAY_MS. */
export async function onStage({ hosts = 24, headers, ...options }, action) {
    const world = await createWorld({
        config: { detectGateway: false, targets: hostUrls(hosts) },
        ...options,
    });
    world.internet.set("*", { delayMs: DELAY_MS, headers });
    world.site.files["/blank"] = {
        body: "<!doctype html>",
        headers: { "content-type": "text/html" },
    };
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
