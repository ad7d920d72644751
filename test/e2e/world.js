import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { afterAll, expect, onTestFinished, vi } from "vitest";
import { startInternet } from "../network/internet.js";
import { launchBrowser } from "../network/launch-browser.js";
import { startSite } from "../network/site.js";

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A config for hosts named a, b, c… at https://NAME.test/, with quick rounds. */
export function quick(names, extra = {}) {
    const targets = [...names].map((name) =>
        typeof name === "string"
            ? { name, url: `https://${name}.test/` }
            : name,
    );
    return {
        intervalMs: 1000,
        timeoutMs: 500,
        detectGateway: false,
        targets,
        ...extra,
    };
}

let shared;
afterAll(async () => {
    await shared?.browser?.close();
    await shared?.internet.close();
});

/**
 * A simulated internet, the built site and a browser context, all ended with the test.
 * The site is also at netwatch.example and nas.lan. A page error fails the test.
 * A file's tests share one browser, unless they give options for its launch or ask for their `own`.
 */
export async function createWorld({
    config,
    context: contextOptions,
    ...launch
} = {}) {
    const own = Object.keys(launch).length > 0;
    const started = own
        ? { internet: await startInternet() }
        : (shared ??= { internet: await startInternet() });
    const { internet } = started;
    const site = await startSite({ config });
    internet.reset();
    internet.mount("netwatch.example", site.handler);
    internet.mount("nas.lan", site.handler);
    const options = {
        viewport: { width: 1920, height: 1080 },
        locale: "en-GB",
        ...contextOptions,
    };
    const errors = [];
    const world = {
        internet,
        site,
        async launch() {
            if (launch.profile)
                world.context = await launchBrowser(internet, {
                    ...launch,
                    context: options,
                });
            else {
                started.browser ??= await launchBrowser(internet, launch);
                world.context = await started.browser.newContext(options);
            }
            world.browser = world.context.browser();
            world.context.setDefaultTimeout(15_000);
            world.context.on("weberror", (error) =>
                errors.push(error.error().message),
            );
        },
        async open(url = site.url) {
            const page = await world.context.newPage();
            await page.goto(url);
            return page;
        },
    };
    await world.launch();
    onTestFinished(async () => {
        await (own ? world.browser : world.context).close();
        await Promise.all([own && internet.close(), site.close()]);
        expect(errors).toEqual([]);
    });
    return world;
}

export const row = (page, name) =>
    page.locator(`[data-host=${JSON.stringify(name)}]`);
export const button = (page, name) =>
    page.getByRole("button", { name, exact: true });
export const namesIn = (page, section = "main") =>
    page
        .locator(`${section} [data-host]`)
        .evaluateAll((rows) => rows.map(({ dataset }) => dataset.host));
/** Waits until `read` gives `expected`. Unlike expect.poll, it works in tests that run side by side. */
export const until = (read, expected, timeout = 15_000) =>
    vi.waitFor(async () => expect(await read()).toEqual(expected), {
        timeout,
        interval: 100,
    });
export const untilStatus = (page, name, status, timeout) =>
    until(() => row(page, name).getAttribute("data-status"), status, timeout);
export const untilHealth = (page, level) =>
    until(
        () => page.locator("[data-health]").getAttribute("data-health"),
        level,
    );
export const untilText = (locator, text, timeout = 15_000) =>
    vi.waitFor(async () => expect(await locator.innerText()).toMatch(text), {
        timeout,
        interval: 100,
    });
export const latencyOf = async (page, name) =>
    Number(await row(page, name).getAttribute("data-latency-ms"));

/** Notes every value that an attribute takes. Returns a function that reads them. */
export async function watchAttribute(page, attribute) {
    const seen = await page.evaluateHandle((name) => {
        const values = [];
        new MutationObserver((changes) =>
            values.push(
                ...changes.map(({ target }) => target.getAttribute(name)),
            ),
        ).observe(document.body, { subtree: true, attributeFilter: [name] });
        return values;
    }, attribute);
    return () => seen.jsonValue();
}

/** Notes every round that a page measures in `window.rounds`, and every probe in `window.probes`. */
export function noteRounds() {
    if (window.rounds) return;
    window.rounds = [];
    window.probes = [];
    const { postMessage } = BroadcastChannel.prototype;
    // The leading tab tells the others all that it measures.
    BroadcastChannel.prototype.postMessage = function (message) {
        postMessage.call(this, message);
        if (message.type !== "status") return;
        window.probes.push(
            ...message.measurements.filter(({ type }) => type === "probe"),
        );
        const round = message.changes.parts.lastRound;
        if (!round) return;
        window.firstRoundMs ??= performance.now();
        window.rounds.push({
            ...round,
            samples: Object.fromEntries(round.samples),
        });
    };
}

export const tapRounds = (context) => context.addInitScript(noteRounds);
export const roundsOf = (page) => page.evaluate(() => window.rounds);

/** Waits until the leading tab has measured `count` more rounds. */
export async function passRounds(page, count) {
    await page.evaluate(noteRounds);
    await page.waitForFunction(
        (total) => window.rounds.length >= total,
        (await page.evaluate(() => window.rounds.length)) + count,
        { polling: 100, timeout: 15_000 + 2000 * count },
    );
}

export const samplesOf = async (page) =>
    (await roundsOf(page)).flatMap(({ samples }) => Object.values(samples));

/** The processes of the browser that this test started. */
export async function processesOf(browser) {
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    await session.detach();
    return processInfo;
}

const require = createRequire(import.meta.url);

export async function expectAccessible(page) {
    // As text: loading it here would stall the simulated hosts, which run in this process.
    await page.evaluate(
        readFileSync(require.resolve("axe-core/axe.min.js"), "utf8"),
    );
    const { violations } = await page.evaluate(() => window.axe.run());
    const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ target }) => `${id}: ${target}`),
    );
    expect(found).toEqual([]);
}

/** Clicks a button and returns the path of the file that it downloads. */
export async function downloadBy(page, name) {
    const [download] = await Promise.all([
        page.waitForEvent("download", { timeout: 140_000 }),
        button(page, name).click(),
    ]);
    return download.path();
}

export const WITNESSES = [
    { name: "router", url: "http://192.168.1.1/", role: "gateway" },
    { name: "modem", url: "http://192.168.100.1/", role: "modem" },
];

export const untilVerdict = (page, expected, timeout) =>
    until(
        () =>
            page
                .locator("[data-verdict]")
                .evaluate(
                    ({ dataset }) => `${dataset.verdict} ${dataset.symptom}`,
                ),
        expected,
        timeout,
    );
