import type { Reading } from "./monitored";

/** The names that every system lists for itself. */
const OWN = /^(ip6-\w+|broadcasthost)$/;

export function readHostsFile(lines: readonly string[]): Reading {
    const monitored = lines.flatMap((line) => {
        const [address = "", name = ""] = line
            .replace(/#.*/, "")
            .trim()
            .split(/\s+/);
        if (name === "") return [];
        const skip =
            OWN.test(name) || address.includes("%")
                ? "its address leads to the machine itself"
                : undefined;
        return { name, address, pinged: true, skip };
    });
    return { kind: "a hosts file", monitored };
}
