import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { findProgram } from "../find-program.js";
import { HTTP3_PORT } from "./hosts.js";

/** Starts Caddy at the hosts' addresses. It answers over TCP, and offers HTTP/3 by Alt-Svc. It ends with this process. */
export async function serveHttp3(hosts, pem) {
    const folder = mkdtempSync(join(tmpdir(), "netwatch-caddy-"));
    writeFileSync(join(folder, "host.pem"), pem);
    writeFileSync(
        join(folder, "Caddyfile"),
        `{
            admin off
            auto_https disable_redirects
            persist_config off
        }
        :${HTTP3_PORT} {
            bind ${hosts.map(({ number }) => `198.18.0.${number}`).join(" ")}
            tls host.pem host.pem
            respond 200
        }`,
    );
    const caddy = spawn(
        "setpriv",
        ["--pdeathsig", "KILL", findProgram("CADDY", ["caddy"]), "run"],
        {
            cwd: folder,
            // It would go on writing to its home after the folder is removed.
            env: { PATH: process.env.PATH, HOME: "/dev/null" },
            stdio: ["ignore", "ignore", "pipe"],
        },
    );
    const log = [];
    const serving = new Promise((resolve) =>
        createInterface(caddy.stderr).on("line", (line) => {
            log.push(line);
            if (line.includes("serving initial configuration")) resolve(true);
        }),
    );
    const started = await Promise.race([serving, once(caddy, "close")]);
    rmSync(folder, { recursive: true, force: true });
    if (started !== true) throw new Error(`Caddy has ended: ${log.at(-1)}`);
}
