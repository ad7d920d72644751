// Runs the Yarn that package.json pins. Corepack is absent from some Node
// builds, so this fetches Yarn with npm and checks it against the same hash.
// .yarnrc.yml names this file, so that any installed Yarn hands over to it.
import { execSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const { packageManager } = JSON.parse(
    readFileSync(join(root, "package.json"), "utf8"),
);
const [, version, hash] = /^yarn@([\d.]+)\+sha512\.(.+)$/.exec(packageManager);
const folder = join(root, ".yarn", version);
const yarn = join(folder, "package/bin/yarn.js");

if (!existsSync(yarn)) {
    mkdirSync(folder, { recursive: true });
    // Through a shell, because on Windows npm is a batch file.
    const shell = (command) =>
        execSync(command, { cwd: folder, encoding: "utf8" }).trim();
    const tarball = shell(
        `npm pack @yarnpkg/cli-dist@${version} --loglevel=error`,
    );
    shell(`tar -xzf ${tarball}`);
}

if (createHash("sha512").update(readFileSync(yarn)).digest("hex") !== hash) {
    console.error(
        `${yarn} does not match the hash in package.json. Delete ${folder} to fetch it again.`,
    );
    process.exit(1);
}

const run = spawnSync(process.execPath, [yarn, ...process.argv.slice(2)], {
    stdio: "inherit",
    // Or else it would hand over to this file again.
    env: { ...process.env, YARN_IGNORE_PATH: "1" },
});
process.exit(run.status ?? 1);
