import { expect } from "vitest";
import { launchBrowser } from "../network/launch-browser.js";
import { FIRST_ADDRESS } from "../network/packet/hosts.js";
import { startPacketLink } from "../network/packet/packet-link.js";
import { sleep, tapRounds, until, untilText } from "./world.js";

/** Browsers that start together starve each other, and their links. */
const START_GAP_MS = 5000;
let nextStartMs = 0;

/** Runs `action` with a packet link and a browser on it. A page error fails the test. */
export async function onLink(options, action) {
    const startMs = Math.max(Date.now(), nextStartMs);
    nextStartMs = startMs + START_GAP_MS;
    await sleep(startMs - Date.now());
    const link = await startPacketLink(options);
    const errors = [];
    let browser;
    try {
        browser = await launchBrowser(link);
        const context = await browser.newContext({
            viewport: { width: 1366, height: 768 },
            locale: "en-GB",
        });
        context.setDefaultTimeout(15_000);
        context.on("weberror", (error) => errors.push(error.error().message));
        await tapRounds(context);
        const open = async () => {
            const page = await context.newPage();
            await page.goto(link.url);
            return page;
        };
        const result = await action({ link, browser, context, open });
        expect(errors).toEqual([]);
        return result;
    } finally {
        await browser?.close();
        await link.close();
    }
}

/** Notes each verdict as "cause symptom", with its time. Returns a function that reads them. */
export async function watchVerdicts(page) {
    const seen = await page.evaluateHandle(() => {
        const panel = document.querySelector("#verdict");
        const list = [];
        new MutationObserver(() => {
            const verdict = `${panel.dataset.verdict} ${panel.dataset.symptom}`;
            if (verdict !== "none none")
                list.push({ verdict, timeMs: Date.now() });
        }).observe(panel, { attributes: true });
        return list;
    });
    return () => seen.jsonValue();
}

export const hop = (page, name) =>
    page.locator(`[data-hop=${name}]`).getAttribute("data-testimony");

/** Runs a scenario on a page whose checks have worked, and whose hosts have baselines. */
export const onCalmPage = (options, scenario) =>
    onLink(options, async (world) => {
        const page = await world.open();
        const verdicts = await watchVerdicts(page);
        await untilText(page.locator("#public-address"), FIRST_ADDRESS);
        await until(() => hop(page, "dns"), "fine");
        await sleep(18_000);
        const seen = async () => [
            ...new Set((await verdicts()).map(({ verdict }) => verdict)),
        ];
        await scenario({ ...world, page, seen });
    });

/** Brings on one of the hidden faults or their twins, and waits for its verdict or its time. Then it goes on with `then`. */
export function throughHidden(
    { link: options, apply, atOnce, named, may = [], withinS, forS },
    then,
    extra = {},
) {
    return onLink({ ...options, ...extra }, async ({ link, open }) => {
        if (atOnce) await apply(link);
        const page = await open();
        const verdicts = await watchVerdicts(page);
        if (!atOnce) await sleep(25_000).then(() => apply(link));
        const startMs = Date.now();
        const first = async () =>
            (await verdicts()).find(({ verdict }) => verdict === named);
        while (
            !(await first()) &&
            Date.now() < startMs + 1000 * (withinS ?? forS)
        )
            await sleep(500);
        const allowed = [named, named?.replace(/^isp/, "connection"), ...may];
        return then({
            link,
            page,
            namedS: Math.round(
                (((await first())?.timeMs ?? Infinity) - startMs) / 1000,
            ),
            finding: await page
                .locator("#verdict")
                .getAttribute("data-finding"),
            wrong: async () =>
                [
                    ...new Set(
                        (await verdicts()).map(({ verdict }) => verdict),
                    ),
                ].filter((verdict) => !allowed.includes(verdict)),
        });
    });
}
