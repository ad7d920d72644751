import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The program that an environment variable names, or else one found on PATH. */
export function findProgram(variable, names) {
    const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
    const candidates = names.flatMap((name) =>
        folders.map((folder) => join(folder, name)),
    );
    const found = process.env[variable] ?? candidates.find(existsSync);
    if (!found)
        throw new Error(`Install ${names[0]}, or set ${variable} to its path.`);
    return found;
}
