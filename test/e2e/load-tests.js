import { loadUrls } from "../network/load-server.js";
import {
    INTERNET_HOSTS,
    LOAD_HOST,
    MODEM,
    ROUTER,
} from "../network/packet/hosts.js";
import { button, createWorld, quick, until, untilHealth } from "./world.js";

/** The usual link with a load host. The router's page is quick unless `router` says otherwise. */
export const loadLink = (router = { thinkMs: [1, 6] }) => ({
    hosts: [{ ...ROUTER, ...router }, MODEM, ...INTERNET_HOSTS, LOAD_HOST],
    config: { loadTest: loadUrls("https://load.test") },
});

/** A healthy page on the simulated internet, whose load server is `handler`. */
export async function openWith(handler) {
    const world = await createWorld({
        config: quick("abc", { loadTest: loadUrls("https://load.test") }),
    });
    if (handler) world.internet.mount("load.test", handler);
    const page = await world.open();
    await untilHealth(page, "healthy");
    return { world, page };
}

export async function startLoadTest(page, capMb) {
    if ((await page.getByRole("dialog").count()) === 0)
        await button(page, "Load test").click();
    if (capMb) await page.getByLabel("Use at most").fill(String(capMb));
    await button(page, "Start").click();
}

/** Waits for the end of a test, and gives its figures or its message. */
export async function loadOutcome(page) {
    await until(() => button(page, "Start").isVisible(), true, 40_000);
    return page.getByRole("dialog").evaluate((dialog) => {
        const result = dialog.querySelector("[data-load-grade]");
        if (!result)
            return { message: dialog.querySelector(".outcome").innerText };
        const { loadGrade, loadQueue, loadAddedMs, downloadMbps, uploadMbps } =
            result.dataset;
        return {
            grade: loadGrade,
            place: loadQueue,
            addedMs: Number(loadAddedMs),
            downMbps: Number(downloadMbps),
            upMbps: Number(uploadMbps),
            text: result.innerText,
        };
    });
}

/** What the link carried, and its median queue, in the last two thirds of a direction's transfers. */
export function linkRecord(records, direction) {
    const steps = records.slice(1).flatMap((now, index) =>
        now.open[direction] > 0
            ? {
                  ms: now.nowMs - records[index].nowMs,
                  bytes: now[direction].bytes - records[index][direction].bytes,
                  queueMs: now.up.queueMs + now.down.queueMs,
              }
            : [],
    );
    const late = steps.slice(steps.length / 3);
    const total = (key) => late.reduce((sum, step) => sum + step[key], 0);
    return {
        mbps: (8 * total("bytes")) / (1000 * total("ms")),
        queueMs: late.map(({ queueMs }) => queueMs).sort((a, b) => a - b)[
            late.length >> 1
        ],
    };
}
