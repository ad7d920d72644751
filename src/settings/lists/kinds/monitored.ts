// What every reader of another monitor's file yields, and how that becomes entries
// without any of the file's secrets.
import * as v from "valibot";
import { addressSpaceOf } from "../../../model/address-space";
import { listNames } from "../../../wording/format";
import { parseAddress } from "../../address";
import { quote, type Entry, type Found } from "../target-entries";

export interface Monitored {
    readonly name?: string;
    readonly address?: string;
    /** The file does not say that it has a web server. */
    readonly pinged?: boolean;
    /** Why it is left out. It must not repeat anything but a keyword from the file. */
    readonly skip?: string;
}

export interface Reading {
    readonly kind: string;
    readonly monitored: readonly Monitored[];
    readonly notes?: readonly string[];
}

const VARIABLE = /\$[{(\w]|\{\{|%\w+%/;
/** A path is cut before a part that looks like a token: one with a colon, or a long run that is no word. */
const TOKEN =
    /:|[\da-f-]{20}|(?=\w*\d)\w{14}|[a-z]{24}|^(token|key|secret|apikey|auth|webhooks?|push)$/i;
const MAX_NAMED = 12;

export const SWITCHED_OFF = "it is switched off";
export const IS_VARIABLE = "its address is a variable";
export const REPORTS_ITSELF = "it reports by itself, and has no address";

/** Other tools' files are read leniently: a field that is missing or of another type is empty. */
export const TEXT = v.fallback(
    v.pipe(v.union([v.string(), v.number()]), v.toString(), v.trim()),
    "",
);
export const ANY = v.optional(v.unknown());

export const cannotProbe = (protocol: string): string =>
    `a browser can probe only HTTP, not ${/^[a-z][\w-]{1,19}$/i.test(protocol) ? protocol.toUpperCase() : "this"}`;

/** A check of a TCP port is of use only where that is a web port. */
export function atPort(name: string, host: string, port = ""): Monitored {
    const scheme = { 80: "http", 443: "https" }[Number(port)];
    const bare = host.replace(/^\w+:\/\//, "");
    return scheme
        ? {
              name,
              address: `${scheme}://${/:.*:/.test(bare) && !bare.startsWith("[") ? `[${bare}]` : bare}`,
          }
        : {
              name,
              address: host,
              skip: cannotProbe("tcp"),
          };
}

/** Without its password, query and tokens. The probe needs none: any answer counts. */
function withoutSecrets(address: string): string {
    const [, scheme = "", rest = ""] = /^(\w+:\/\/)?(.*)/s.exec(address) ?? [];
    // A password can hold any character, so whatever comes before an @ goes, unless that is plainly a path.
    const open = /^[^:@]*\/|^[^:@/]+:\d+\//.test(rest)
        ? rest
        : rest.replace(/^.*@/s, "");
    const [host = "", ...path] = open.replace(/[?#;].*/s, "").split("/");
    const secret = path.findIndex((part) => TOKEN.test(part));
    return (
        scheme +
        [host, ...(secret < 0 ? path : path.slice(0, secret))].join("/")
    );
}

function nameOf({ name = "" }: Monitored): string {
    // People name a check after its address, secrets and all.
    return name
        .slice(0, 1000)
        .replace(/\S*(:\/\/|:\S+@|\?\S+=)\S*/g, (address) => hostOf(address));
}

const hostOf = (address: string): string =>
    withoutSecrets(address)
        .replace(/^\w+:\/\//, "")
        .split("/")[0] ?? "";

function faultOf(url: string): string | null {
    if (VARIABLE.test(url)) return IS_VARIABLE;
    const scheme = /^(\w+):\/\//.exec(url)?.[1];
    if (scheme && !/^https?$/i.test(scheme)) return cannotProbe(scheme);
    const address = parseAddress(url);
    if (!address.ok) return address.reason;
    const { hostname } = new URL(address.url);
    return addressSpaceOf(hostname) === "loopback" ||
        /^(0\.0\.0\.0|\[::\])$/.test(hostname)
        ? "its address leads to the machine itself"
        : null;
}

export function foundIn({ kind, monitored, notes = [] }: Reading): Found {
    const entries: Entry[] = [];
    const skipped = new Map<string, string[]>();
    const pinged: string[] = [];
    const shortened: string[] = [];
    monitored.forEach((item, index) => {
        const given = (item.address ?? "").slice(0, 3000);
        const url = withoutSecrets(given);
        const [name, where] = [nameOf(item), `Entry ${index + 1}`];
        const label =
            name || hostOf(given) ? quote(name || hostOf(given)) : where;
        const fault = item.skip ?? faultOf(url);
        if (fault)
            return void skipped.set(fault, [
                ...(skipped.get(fault) ?? []),
                label,
            ]);
        entries.push({ where, name, url });
        if (item.pinged) pinged.push(label);
        if (url !== given) shortened.push(label);
    });
    const named = (labels: string[]): string =>
        labels.length > MAX_NAMED
            ? `${labels.slice(0, MAX_NAMED).join(", ")} and ${labels.length - MAX_NAMED} more`
            : labels.join(", ");
    const all = [
        ...(pinged.length > 0
            ? [
                  `${listNames(pinged)} may have no web server, which a browser needs: the file only pings or names ${pinged.length > 1 ? "them" : "it"}. Test all finds out.`,
              ]
            : []),
        ...[...skipped].map(
            ([fault, labels]) => `Skipped ${named(labels)}: ${fault}.`,
        ),
        ...(shortened.length > 0
            ? [
                  `The address of ${named(shortened)} was cut short of a password, query or token.`,
              ]
            : []),
        ...notes,
    ];
    return { kind, entries, notes: all };
}
