import { spawn } from "node:child_process";
import { once } from "node:events";
import { findProgram } from "./find-program.js";

/** A virtual display, for browsers that cannot run headless. */
export async function startScreen() {
    const child = spawn(
        findProgram("XVFB", ["Xvfb"]),
        ["-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp"],
        { stdio: ["ignore", "pipe", "ignore"] },
    );
    const [number] = await once(child.stdout, "data");
    return { display: `:${String(number).trim()}`, close: () => child.kill() };
}
