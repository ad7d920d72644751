import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadOutcome, openWith, startLoadTest } from "./load-tests.js";
import { button, createWorld, quick, untilText } from "./world.js";

const CORS = { "access-control-allow-origin": "*" };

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
])(
    "%s gets a message and no figure",
    { tags: "full" },
    async ([, behaviour, message]) => {
        const { world, page } = await openWith();
        world.internet.set("load.test", behaviour);
        await startLoadTest(page);
        expect(await loadOutcome(page)).toEqual({
            message: expect.stringMatching(message),
        });
    },
);

test(
    "compression is noticed without a length too",
    { tags: "full" },
    async () => {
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
    },
);

test("a deployment with its own targets has no default server", async () => {
    const page = await (await createWorld({ config: quick("ab") })).open();
    await button(page, "Load test").click();
    await untilText(page.getByRole("dialog"), "No server is set");
    expect(await button(page, "Start").count()).toBe(0);
});
