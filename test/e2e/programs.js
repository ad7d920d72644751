import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
    chmodSync,
    cpSync,
    mkdirSync,
    mkdtempSync,
    rmSync,
    symlinkSync,
    writeFileSync,
} from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { findProgram } from "../network/find-program.js";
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

/** The container's entrypoint under "sh" or "busybox", with a text mounted as config.json. */
export function startEntrypoint(shell, env, mounted) {
    const folder = scratchFolder();
    cpSync("dist", `${folder}/site`, { recursive: true });
    if (mounted) writeFileSync(`${folder}/site/config.json`, mounted);
    const args = ["deploy/entrypoint.sh", `${folder}/site`, `${folder}/run`];
    if (shell === "sh") return start("sh", args, env);
    // As in the image, BusyBox's own tools and nothing else.
    mkdirSync(`${folder}/bin`);
    execFileSync(findProgram("BUSYBOX", ["busybox"]), [
        "--install",
        "-s",
        `${folder}/bin`,
    ]);
    for (const name of ["nginx", "envsubst"])
        symlinkSync(
            findProgram(name.toUpperCase(), [name]),
            `${folder}/bin/${name}`,
        );
    return start(`${folder}/bin/sh`, args, { ...env, PATH: `${folder}/bin` });
}

/** An nginx with this one server block. */
export function startOwnNginx(server) {
    const folder = scratchFolder();
    const temps = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
        (kind) => `${kind}_temp_path ${folder}/${kind};`,
    );
    writeFileSync(
        `${folder}/nginx.conf`,
        `daemon off; pid ${folder}/pid; events {} http { access_log off; ${temps.join(" ")}\n${server} }`,
    );
    return start("nginx", ["-e", "stderr", "-c", `${folder}/nginx.conf`]);
}
