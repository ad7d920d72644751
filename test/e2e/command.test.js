import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { expect, test } from "vitest";
import { SAMPLES } from "../unit/settings/lists/samples.js";
import {
    freePort,
    request,
    scratchFolder,
    start,
    untilListening,
} from "./programs.js";

const netwatch = (...args) => start("node", ["build/netwatch.js", ...args]);

test("the packed command installs alone, and serves the page and a config", async () => {
    const folder = scratchFolder();
    // Packed from a copy without scripts, so that dist/ is not rebuilt under other tests.
    const manifest = JSON.parse(readFileSync("package.json", "utf8"));
    execFileSync("sh", [
        "-c",
        'mkdir "$0/source" "$0/user" && cp -R dist build .gitignore "$0/source"',
        folder,
    ]);
    writeFileSync(
        `${folder}/source/package.json`,
        JSON.stringify({ ...manifest, scripts: {} }),
    );
    const npm = (...args) =>
        execFileSync("npm", [...args, "--offline", "--loglevel=error"], {
            cwd: `${folder}/user`,
            encoding: "utf8",
        });
    npm("install", "--prefix=.", npm("pack", "../source").trim());

    const [command, port] = [
        `${folder}/user/node_modules/.bin/netwatch`,
        await freePort(),
    ];
    expect(
        execFileSync(command, ["--version"], { encoding: "utf8" }).trim(),
    ).toBe(manifest.version);
    writeFileSync(
        `${folder}/mine.json`,
        '{ "intervalMs": 1, "targets": ["a.test"] }',
    );
    const server = start(command, [
        "--port",
        String(port),
        "--config",
        `${folder}/mine.json`,
    ]);
    await untilListening(port);
    expect((await request(port, "/")).text).toContain("<title>NetWatch");
    expect(
        JSON.parse((await request(port, "/config.json")).text),
    ).toMatchObject({
        intervalMs: 2000,
        targets: [{ url: "https://a.test/" }],
    });
    expect((await request(port, "/../package.json")).status).toBe(403);
    expect(server.stderr).toContain("intervalMs must be");

    const second = netwatch("--port", String(port));
    expect(await second.exited).toBe(1);
    expect(second.stderr).toContain(`port ${port} is already in use`);
});

test("the load test's endpoints are off by default, and bounded in size and number", async () => {
    const [off, port] = [await freePort(), await freePort()];
    netwatch("--port", String(off));
    netwatch("--port", String(port), "--load-test");
    await Promise.all([off, port].map(untilListening));
    const statusOf = async (...args) => (await request(...args)).status;
    expect(await statusOf(off, "/__down?bytes=10")).toBe(404);
    expect(await statusOf(off, "/__up", { method: "POST", body: "x" })).toBe(
        405,
    );

    const { headers } = await request(port, "/__down?bytes=3000000");
    expect(headers).toMatchObject({
        "content-length": "3000000",
        "access-control-allow-origin": "*",
    });
    expect(
        await statusOf(port, "/__up", {
            method: "POST",
            body: "x".repeat(1e6),
        }),
    ).toBe(200);
    expect(await statusOf(port, "/__down?bytes=50000001")).toBe(413);
    expect(await statusOf(port, "/__down?bytes=-1")).toBe(400);
    expect(
        await statusOf(port, "/__up", {
            method: "POST",
            headers: { "content-length": 50_000_001 },
        }),
    ).toBe(413);

    const stalled = Array.from({ length: 16 }, () =>
        connect(port, "127.0.0.1").on("error", () => {}),
    );
    for (const socket of stalled)
        socket.write(
            "POST /__up HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n",
        );
    await expect.poll(() => statusOf(port, "/__down?bytes=10")).toBe(429);
    for (const socket of stalled) socket.destroy();
    await expect.poll(() => statusOf(port, "/__down?bytes=10")).toBe(200);
});

test.each([
    [["--help"], 0, /--config FILE/],
    [["--port", "http"], 1, /--port must be a number/],
    [["--config", "absent.json"], 1, /cannot use absent\.json/],
    [["--colour"], 1, /--colour/],
])("netwatch %j", async (args, code, message) => {
    const program = netwatch(...args);
    expect(await program.exited).toBe(code);
    expect(program.stdout + program.stderr).toMatch(message);
});

test("--config takes another monitor's file, and serves only its targets", async () => {
    const [file, port] = [`${scratchFolder()}/list`, await freePort()];
    writeFileSync(file, SAMPLES["a Gatus configuration"].text);
    const server = netwatch("--port", String(port), "--config", file);
    await untilListening(port);
    expect(server.stderr).toMatch(
        /read as a Gatus configuration, with 3 targets/,
    );
    for (const { text, targets } of Object.values(SAMPLES)) {
        writeFileSync(file, text);
        const served = (await request(port, "/config.json")).text;
        expect(
            JSON.parse(served).targets.map(({ name, url }) => `${name} ${url}`),
        ).toEqual(targets);
        expect(served + server.stderr).not.toContain("hush");
    }
    writeFileSync(file, SAMPLES["an Uptime Kuma backup"].text.slice(0, -9));
    expect(await request(port, "/config.json")).toMatchObject({
        status: 422,
        text: "The netwatch command has printed why.",
    });
    writeFileSync(file, "[server]\nmode = fast");
    const refused = netwatch("--port", "0", "--config", file);
    expect([await refused.exited, refused.stderr]).toEqual([
        1,
        expect.stringContaining("none of the lists"),
    ]);
    writeFileSync(
        file,
        '// Ours\n{"intervalMs":5000,"a":1,"b":1,"c":1,"d":"hush"}',
    );
    expect((await request(port, "/config.json")).text).toMatch(
        /^(?!.*hush).*"intervalMs":5000/,
    );
    writeFileSync(
        file,
        '{"name":"shop","port":80,"user":"me","password":"hush"}',
    );
    expect(await request(port, "/config.json")).toMatchObject({
        status: 422,
        text: "The netwatch command has printed why.",
    });
});

test("a config.json that cannot be read stops the start, by its line", async () => {
    const file = `${scratchFolder()}/config.json`;
    writeFileSync(file, '{\n"targets": ["a.test"],\n}');
    const program = netwatch("--port", "0", "--config", file);
    expect(await program.exited).toBe(1);
    expect(program.stderr).toMatch(/line 2 has one comma too many/);
});
