// Runs the Yarn that package.json pins. Corepack is absent from some Node
// builds, so this fetches Yarn with npm and checks it against the same hash.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";

const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
const [, version, hash] = /^yarn@(.+)\+sha512\.(.+)$/.exec(packageManager);
const folder = `.yarn/${version}`;
const yarn = `${folder}/package/bin/yarn.js`;

if (!existsSync(yarn)) {
    mkdirSync(folder, { recursive: true });
    const tarball = execFileSync(
        "npm",
        ["pack", `@yarnpkg/cli-dist@${version}`, "--loglevel=error"],
        { cwd: folder, encoding: "utf8" },
    ).trim();
    execFileSync("tar", ["-xzf", tarball], { cwd: folder });
}

if (createHash("sha512").update(readFileSync(yarn)).digest("hex") !== hash) {
    console.error(`${yarn} does not match the hash in package.json.`);
    process.exit(1);
}

const run = spawnSync(process.execPath, [yarn, ...process.argv.slice(2)], {
    stdio: "inherit",
});
process.exit(run.status ?? 1);
