import { withPort } from "../json-entries";
import { atPort, cannotProbe, type Monitored, type Reading } from "./monitored";

type Keys = Map<string, string>;

interface Section {
    /** Its own name, after those of the sections around it. */
    readonly ids: readonly string[];
    /** The keys of the part's top, and of each section down to this one. */
    readonly levels: readonly Keys[];
}

const NOT_WEB = /dns|ssh|smtp|ldap|radius|tacacs|whois|irc|sip|ftp|telnet|nfs/i;
const MAX_DEPTH = 20;

/** The sections of each part. An included file has no heading, and holds targets. */
function partsOf(text: string): Map<string, Section[]> {
    const parts = new Map<string, Section[]>();
    const top = (): Section => ({ ids: [], levels: [new Map()] });
    let [part, section] = ["Targets", top()];
    for (const full of text.replace(/\\[ \t]*\n/g, " ").split("\n")) {
        const line = full.replace(/(^|\s)#.*/, "").trim();
        const heading = /^\*\*\*\s*(\w+)/.exec(line)?.[1];
        const [, depth, id = ""] = /^(\++)\s*(\S+)$/.exec(line) ?? [];
        const [, key, value = ""] = /^(\w+)\s*=\s*(.*)/.exec(line) ?? [];
        if (heading) [part, section] = [heading, top()];
        else if (depth) {
            const outer = Math.min(depth.length, MAX_DEPTH);
            section = {
                ids: [...section.ids.slice(0, outer - 1), id],
                levels: [...section.levels.slice(0, outer), new Map()],
            };
            if (!parts.has(part)) parts.set(part, []);
            parts.get(part)?.push(section);
        } else if (key) section.levels.at(-1)?.set(key, value);
    }
    return parts;
}

const valueIn = (levels: readonly Keys[], key: string): string | undefined =>
    levels.findLast((level) => level.has(key))?.get(key);

export function readSmokePing(text: string): Reading {
    const parts = partsOf(text);
    const probes = new Map(
        parts.get("Probes")?.map((probe) => [probe.ids.at(-1), probe]),
    );
    const monitored = (parts.get("Targets") ?? []).flatMap(
        ({ ids, levels }): Monitored | [] => {
            const own = (key: string): string | undefined =>
                levels.at(-1)?.get(key);
            const host = own("host");
            // A path draws several other sections in one graph.
            if (!host || host.startsWith("/")) return [];
            const name = own("menu") ?? own("title") ?? ids.at(-1) ?? "";
            // A probe can be a named instance of its kind, and gives the defaults for its targets.
            const named = valueIn(levels, "probe") ?? "FPing";
            const probe = probes.get(named)?.ids[0] ?? named;
            const setting = (key: string): string | undefined =>
                valueIn([...(probes.get(named)?.levels ?? []), ...levels], key);
            const protocol = NOT_WEB.exec(probe)?.[0];
            if (host.startsWith("DYNAMIC"))
                return { name, skip: "it has no fixed address" };
            if (protocol && !/fping/i.test(probe))
                return { name, skip: cannotProbe(protocol) };
            if (/tcpping/i.test(probe))
                return atPort(name, host, setting("port") ?? "80");
            if (!/curl|http/i.test(probe))
                return { name, address: host, pinged: true };
            const scheme = /^EchoPingHttps/i.test(probe)
                ? "https://"
                : /^EchoPingHttp/i.test(probe)
                  ? "http://"
                  : "";
            const path = setting("url")?.startsWith("/") ? setting("url") : "";
            return {
                name,
                address: withPort(
                    setting("urlformat")?.replaceAll("%host%", host) ??
                        `${scheme}${host}${path}`,
                    setting("port"),
                ),
            };
        },
    );
    const notes = /^\s*@include/m.test(text)
        ? ["The files that it includes were not read. Import each of them too."]
        : [];
    return { kind: "SmokePing's targets", monitored, notes };
}
