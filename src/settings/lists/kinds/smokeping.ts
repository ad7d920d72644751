import { atPort, cannotProbe, type Monitored, type Reading } from "./monitored";

type Keys = Map<string, string>;

const NOT_WEB = /dns|ssh|smtp|ldap|radius|tacacs|whois|irc|sip|ftp|telnet|nfs/i;

export function readSmokePing(text: string): Reading {
    const sections: { id: string; keys: Keys; parents: Keys[] }[] = [];
    /** The keys of the top, and of each section down to the present one. */
    let path: Keys[] = [new Map<string, string>()];
    let inTargets = true;
    for (const full of text.replace(/\\[ \t]*\n/g, " ").split("\n")) {
        const line = full.replace(/(^|\s)#.*/, "").trim();
        const part = /^\*\*\*\s*(\w+)/.exec(line)?.[1];
        if (part) inTargets = part === "Targets";
        if (!inTargets) continue;
        const [, depth, id = ""] = /^(\++)\s*(\S+)$/.exec(line) ?? [];
        const [, key, value = ""] = /^(\w+)\s*=\s*(.*)/.exec(line) ?? [];
        if (depth) {
            const keys: Keys = new Map();
            const parents = path.slice(0, Math.min(depth.length, 20));
            sections.push({ id, keys, parents });
            path = [...parents, keys];
        } else if (key) path.at(-1)?.set(key, value);
    }
    const monitored = sections.flatMap(
        ({ id, keys, parents }): Monitored | [] => {
            const host = keys.get("host");
            // A path draws several other sections in one graph.
            if (!host || host.startsWith("/")) return [];
            const inherited = (key: string): string | undefined =>
                [...parents, keys]
                    .findLast((level) => level.has(key))
                    ?.get(key);
            const name = keys.get("menu") ?? keys.get("title") ?? id;
            const probe = inherited("probe") ?? "FPing";
            const protocol = NOT_WEB.exec(probe)?.[0];
            if (host.startsWith("DYNAMIC"))
                return { name, skip: "it has no fixed address" };
            if (protocol && !/fping/i.test(probe))
                return { name, skip: cannotProbe(protocol) };
            if (/tcpping/i.test(probe))
                return atPort(name, host, inherited("port") ?? "80");
            return /curl|http/i.test(probe)
                ? {
                      name,
                      address:
                          inherited("urlformat")?.replaceAll("%host%", host) ??
                          host,
                  }
                : { name, address: host, pinged: true };
        },
    );
    const notes = /^\s*@include/m.test(text)
        ? ["The files that it includes were not read. Import each of them too."]
        : [];
    return { kind: "SmokePing's targets", monitored, notes };
}
