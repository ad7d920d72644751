// Usage: time-limit.js SECONDS COMMAND...  (macOS has no timeout command.)
import { spawn } from "node:child_process";

const [seconds, command, ...args] = process.argv.slice(2);
// A process group of its own lets the command's children be stopped with it.
const child = spawn(command, args, {
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
});

function stop(exitCode) {
    process.kill(-child.pid, "SIGKILL");
    process.exit(exitCode);
}

setTimeout(() => {
    console.error(`${command} was stopped after ${seconds} s.`);
    stop(124);
}, seconds * 1000);
process.on("SIGINT", () => stop(130));
process.on("SIGTERM", () => stop(143));
child.on("exit", (code) => process.exit(code ?? 1));
