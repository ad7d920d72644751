// Usage: replay.js FILE  (Vite runs the source's TypeScript, which Node 20 cannot.)
import { join } from "node:path";
import { runnerImport } from "vite";

const [path] = process.argv.slice(2);
if (!path) {
    console.error(
        "Name a recording with the columns t_s,target,role,rtt_ms: make replay FILE=recording.csv",
    );
    process.exit(2);
}
const { module } = await runnerImport(
    join(import.meta.dirname, "../test/network/model/replay-command.js"),
);
try {
    console.log(await module.replayFile(path));
} catch (error) {
    console.error(`${path}: ${error.message}`);
    process.exitCode = 1;
}
