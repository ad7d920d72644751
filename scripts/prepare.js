// Builds the package for `npm pack` and for an install from git, where nothing is installed yet.
import { execFileSync } from "node:child_process";
import {
    chmodSync,
    existsSync,
    mkdirSync,
    realpathSync,
    unlinkSync,
} from "node:fs";
import { basename, join } from "node:path";

// npm hands its own flags down, and these would send the download of Yarn astray.
const FLAGS = /^npm_config_(global|location|dry_run|json|pack_destination)$/i;
const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !FLAGS.test(name)),
);
// With --json, npm's own answer must be all that is on the standard output.
const node = (...args) =>
    execFileSync(process.execPath, args, { env, stdio: ["ignore", 2, 2] });

/**
 * In a global install from git, npm links the package's folder to its temporary clone
 * by mistake, unpacks through that link, and then deletes the clone with all in it.
 */
function undoLinkToClone() {
    const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: linking } =
        process.env;
    if (!prefix || linking || !basename(process.cwd()).startsWith("git-clone"))
        return;
    const folder = join(
        prefix,
        process.platform === "win32" ? "" : "lib",
        "node_modules/netwatch",
    );
    if (!existsSync(folder) || realpathSync(folder) !== process.cwd()) return;
    unlinkSync(folder);
    mkdirSync(folder);
}

undoLinkToClone();
const VITE = "node_modules/vite/bin/vite.js";
if (!existsSync(VITE)) node("scripts/yarn.js", "install", "--immutable");
node(VITE, "build", "--logLevel", "warn");
node(VITE, "build", "--logLevel", "warn", "--mode", "cli");
// After that mistake, npm takes the command for installed and does not do this.
chmodSync("build/netwatch.js", 0o755);
