import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadServer, loadUrls } from "../network/load-server.js";
import { exportJson } from "./exports.js";
import {
    linkRecord,
    loadLink,
    loadOutcome,
    startLoadTest,
} from "./load-tests.js";
import { onLink, watchVerdicts } from "./on-link.js";
import {
    button,
    createWorld,
    downloadBy,
    expectAccessible,
    quick,
    sleep,
    until,
    untilHealth,
    untilText,
} from "./world.js";

const CORS = { "access-control-allow-origin": "*" };
const config = quick("abc", { loadTest: loadUrls("https://load.test") });

async function openWith(handler) {
    const world = await createWorld({ config });
    if (handler) world.internet.mount("load.test", handler);
    const page = await world.open();
    await untilHealth(page, "healthy");
    return { world, page };
}

test("a queue on the line is measured and placed, kept and reported, and is no incident", () =>
    onLink(loadLink({}), async ({ link, open }) => {
        const page = await open();
        const follower = await open();
        const verdicts = await watchVerdicts(page);
        await link.set("provider", { mbps: { down: 5, up: 1 }, bufferMs: 400 });
        await sleep(8000);
        await link.record("provider");
        await button(follower, "Load test").click();
        await untilText(
            follower.getByRole("dialog"),
            "contacts load.test, and uses at most 500 MB",
        );
        const startMs = Date.now();
        await startLoadTest(follower);
        await button(page, "Load test").click();
        await untilText(page.getByRole("dialog"), "running in another tab");
        expect(await button(page, "Start").isDisabled()).toBe(true);
        await button(page, "Close").click();

        const outcome = await loadOutcome(follower);
        expect(Date.now() - startMs).toBeLessThan(35_000);
        const records = await link.records();
        const [down, up] = ["down", "up"].map((direction) =>
            linkRecord(records, direction),
        );
        expect(outcome).toMatchObject({
            place: "line",
            text: expect.stringContaining("SQM"),
        });
        expect(Math.abs(outcome.downMbps / down.mbps - 1)).toBeLessThan(0.1);
        expect(Math.abs(outcome.upMbps / up.mbps - 1)).toBeLessThan(0.1);
        expect(
            Math.abs(outcome.addedMs / Math.max(down.queueMs, up.queueMs) - 1),
        ).toBeLessThan(0.15);
        await expectAccessible(follower);
        await follower.close();

        await sleep(15_000);
        expect(await verdicts()).toEqual([]);
        await page.reload();
        await untilText(page.locator("[data-connection]"), /Load test[^]*100%/);
        const { incidents, loadTests } = await exportJson(page);
        expect(incidents).toEqual([]);
        expect(loadTests.map(({ result }) => result.upload.mbps)).toEqual([
            outcome.upMbps,
        ]);
        await button(page, "Report").click();
        expect(
            readFileSync(await downloadBy(page, "Download report"), "utf8"),
        ).toMatch(/Load tests[^]*The line</);
    }));

test("a slow server earns no grade until the user confirms the speeds", async () => {
    const { page } = await openWith(
        loadServer({ mbps: { down: 8, up: 4 } }).handler,
    );
    await startLoadTest(page);
    const outcome = await loadOutcome(page);
    expect(outcome).toMatchObject({
        grade: "none",
        text: expect.stringContaining("the server may be slower"),
    });
    expect(outcome.downMbps).toBeCloseTo(8, 0);
    expect(outcome.upMbps).toBeCloseTo(4, 0);
    await button(page, "These are my line's speeds").click();
    expect((await loadOutcome(page)).grade).toMatch(/^A/);
    await untilText(page.locator(".load-tests tbody"), /\tA\+?\t/);
});

test("the data cap holds, and a test that it cut short gets no grade", async () => {
    const server = loadServer({ mbps: { down: 200, up: 200 } });
    const { page } = await openWith(server.handler);
    await button(page, "Load test").click();
    await sleep(1000);
    expect(server.bytes).toBe(0);
    await startLoadTest(page, 20);
    expect(await loadOutcome(page)).toMatchObject({
        grade: "none",
        text: expect.stringContaining("data cap"),
    });
    expect(server.bytes).toBeGreaterThan(10e6);
    expect(server.bytes).toBeLessThan(18e6);
});

test("Cancel and closing the dialog both stop the load", async () => {
    const server = loadServer({ mbps: { down: 8, up: 4 } });
    const { page } = await openWith(server.handler);
    for (const name of ["Cancel", "Close"]) {
        await startLoadTest(page);
        await until(() => server.open.down > 1, true);
        await button(page, name).click();
        await until(() => server.open, { down: 0, up: 0 }, 2000);
    }
    const { loadTests } = await exportJson(page);
    expect(loadTests.map(({ result }) => result)).toEqual([null, null]);
});

test.for([
    ["a 429", { status: 429, headers: CORS }, /limiting requests \(HTTP 429\)/],
    [
        "a 403",
        { status: 403, headers: CORS },
        /refused the download \(HTTP 403\)/,
    ],
    ["a reset", { reset: true }, /refused the connection/],
    ["missing CORS headers", {}, /without CORS headers/],
    ["a stall", { hang: true }, /download stalled/],
    [
        "a page instead of data",
        { headers: CORS, body: "<html>" },
        /sent only 6 bytes/,
    ],
    [
        "compression",
        {
            headers: { ...CORS, "content-encoding": "gzip" },
            body: gzipSync(Buffer.alloc(1e6)),
            delayMs: 50,
        },
        /compresses/,
    ],
])("%s gets a message and no figure", async ([, behaviour, message]) => {
    const { world, page } = await openWith();
    world.internet.set("load.test", behaviour);
    await startLoadTest(page);
    expect(await loadOutcome(page)).toEqual({
        message: expect.stringMatching(message),
    });
});

test("compression is noticed without a length too", async () => {
    const { page } = await openWith((request, response) => {
        response.writeHead(200, {
            ...CORS,
            "content-encoding": "gzip",
            "timing-allow-origin": "*",
        });
        const bytes = Number(/bytes=(\d+)/.exec(request.url)[1]);
        setTimeout(() => response.end(gzipSync(Buffer.alloc(bytes))), 50);
    });
    await startLoadTest(page);
    expect(await loadOutcome(page)).toEqual({
        message: expect.stringContaining("compresses"),
    });
});

test("a deployment with its own targets has no default server", async () => {
    const page = await (await createWorld({ config: quick("ab") })).open();
    await button(page, "Load test").click();
    await untilText(page.getByRole("dialog"), "No server is set");
    expect(await button(page, "Start").count()).toBe(0);
});
