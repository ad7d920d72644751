// No request may end the command's server, or wear it out.
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { expect, test } from "vitest";
import { freePort, request, start, untilListening } from "./programs.js";

const PAGE = readFileSync("dist/index.html", "utf8");
const [LARGEST] = readdirSync("dist/assets")
    .map((name) => `/assets/${name}`)
    .sort((a, b) => statSync(`dist${b}`).size - statSync(`dist${a}`).size);

/** The command, with as few file descriptors as macOS allows by default. */
async function serve() {
    const port = await freePort();
    const { pid } = start("sh", [
        "-c",
        `ulimit -n 256 && exec node build/netwatch.js --load-test --port ${port}`,
    ]);
    await untilListening(port);
    return { port, openFiles: () => readdirSync(`/proc/${pid}/fd`).length };
}

const get = (path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;

/** Sends the text, and resets the connection at the first bytes of the answer, which it returns. */
async function abortAfter(port, text) {
    const socket = connect(port, "127.0.0.1");
    socket.write(text);
    const [answer] = await once(socket, "data", {
        signal: AbortSignal.timeout(5000),
    });
    socket.resetAndDestroy();
    return answer.toString();
}

test.each([
    ["bytes=0-8", 206, PAGE.slice(0, 9)],
    ["bytes=-9", 206, PAGE.slice(-9)],
    ["bytes=0-99999999", 206, PAGE],
    ["lines", 200, PAGE],
    ["bytes=10-5", 416, expect.any(String)],
    ["bytes=99999999-", 416, expect.any(String)],
])("Range: %s is answered with %i", async (range, status, text) => {
    const { port } = await serve();
    expect(await request(port, "/", { headers: { range } })).toMatchObject({
        status,
        text,
    });
    expect((await request(port, "/")).text).toBe(PAGE);
});

test("a path that is malformed or leads outside gets an error, and a file is revalidated", async () => {
    const { port } = await serve();
    for (const path of [
        "/%",
        "/%00",
        "/../package.json",
        "/%2e%2e/package.json",
        "/assets/",
        "/index.html/x",
        "http://[/",
        "*",
        `/${"x".repeat(5000)}`,
    ])
        expect(await abortAfter(port, get(path)), path).toMatch(
            /^HTTP\/1.1 40[034] /,
        );
    const { headers } = await request(port, LARGEST);
    expect(headers).toMatchObject({
        "cache-control": "no-cache",
        "content-type": expect.stringContaining("text/javascript"),
    });
    expect(
        await request(port, LARGEST, {
            headers: { "if-none-match": headers.etag },
        }),
    ).toMatchObject({ status: 304 });
});

test.each([
    ["downloads", 300, get(LARGEST)],
    ["pipelined downloads", 10, get(LARGEST).repeat(100)],
    ["pipelined load tests", 3, get("/__down?bytes=50000000").repeat(10)],
])("aborted %s leave nothing open", async (_name, count, text) => {
    const { port, openFiles } = await serve();
    const before = openFiles();
    for (let sent = 0; sent < count; sent++) await abortAfter(port, text);
    await expect.poll(openFiles, { timeout: 3000 }).toBeLessThanOrEqual(before);
    for (const path of ["/", "/__down?bytes=10"])
        expect((await request(port, path)).status).toBe(200);
});

test("more connections than it has descriptors do not end it", async () => {
    const { port, openFiles } = await serve();
    const sockets = Array.from({ length: 300 }, () =>
        connect(port, "127.0.0.1").on("error", () => {}),
    );
    await expect.poll(openFiles).toBeGreaterThan(250);
    for (const socket of sockets) socket.end(get(LARGEST)).resume();
    await expect.poll(() => request(port, "/")).toMatchObject({ text: PAGE });
});
