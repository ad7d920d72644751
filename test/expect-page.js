// Usage: expect-page.js COMMAND...  Starts a server, fetches the page that it announces, and stops it.
import { match } from "node:assert";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const [command, ...args] = process.argv.slice(2);
const server = spawn(command, args, {
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "inherit"],
    detached: true,
});
const stop = () => server.exitCode ?? process.kill(-server.pid);
setTimeout(stop, 60_000).unref();

let url;
for await (const line of createInterface(server.stdout))
    if ((url = /http:\/\/localhost:\d+\//.exec(line)?.[0])) break;
try {
    if (!url) throw new Error(`${command} ${args[0]} announced no address.`);
    match(await (await fetch(url)).text(), /<title>NetWatch/);
} finally {
    stop();
}
