import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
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
    writeFileSync(`${folder}/mine.json`, '{ "intervalMs": 1 }');
    const server = start(command, [
        "--port",
        String(port),
        "--config",
        `${folder}/mine.json`,
    ]);
    await untilListening(port);
    expect((await request(port, "/")).text).toContain("<title>NetWatch");
    expect((await request(port, "/config.json")).text).toBe(
        '{ "intervalMs": 1 }',
    );
    expect((await request(port, "/../package.json")).status).toBe(404);
    expect(server.stderr).toContain("intervalMs must be");

    const second = netwatch("--port", String(port));
    expect(await second.exited).toBe(1);
    expect(second.stderr).toContain(`port ${port} is already in use`);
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
