import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { listen } from "../network/listen.js";

export function scratchFolder() {
    const folder = mkdtempSync(join(tmpdir(), "netwatch-"));
    chmodSync(folder, 0o755);
    onTestFinished(() =>
        rmSync(folder, { recursive: true, force: true, maxRetries: 5 }),
    );
    return folder;
}

export async function freePort() {
    const { port, close } = await listen(net.createServer());
    await close();
    return port;
}

/** Starts a program that is ended with the test. */
export function start(command, args, env = {}) {
    const PATH = `${process.env.PATH}:/usr/sbin`;
    const child = spawn(command, args, {
        env: { ...process.env, PATH, ...env },
    });
    const program = {
        pid: child.pid,
        stdout: "",
        stderr: "",
        exited: once(child, "close").then(([code]) => code),
    };
    for (const stream of ["stdout", "stderr"])
        child[stream].on("data", (data) => (program[stream] += data));
    onTestFinished(async () => {
        child.kill();
        await program.exited;
    });
    return program;
}

export function request(port, path, { body, ...options } = {}) {
    return new Promise((resolve, reject) => {
        http.request(
            { host: "127.0.0.1", port, path, agent: false, ...options },
            async (response) => {
                const bytes = Buffer.concat(await response.toArray());
                resolve({
                    status: response.statusCode,
                    headers: response.headers,
                    text: bytes.toString(),
                });
            },
        )
            .on("error", reject)
            .end(body);
    });
}

export const untilListening = (port) =>
    expect.poll(() => request(port, "/").then(() => true)).toBe(true);

/** The container's entrypoint and template, on this machine's nginx. */
export async function startNginx(env = {}) {
    const port = await freePort();
    const program = start("sh", ["scripts/serve.sh"], {
        PORT: String(port),
        ...env,
    });
    await untilListening(port);
    return Object.assign(program, { port });
}
