import { addressSpaceOf } from "../model/address-space";

export type Address =
    | {
          readonly ok: true;
          readonly url: string;
          readonly local: boolean;
          /** The host and port, with an international name in its own script. */
          readonly label: string;
      }
    | { readonly ok: false; readonly reason: string };

const MAX_LENGTH = 2000;

/** The "bad ports" of the Fetch standard. */
const BLOCKED_PORTS = new Set([
    0, 1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77,
    79, 87, 95, 101, 102, 103, 104, 109, 110, 111, 113, 115, 117, 119, 123, 135,
    137, 139, 143, 161, 179, 389, 427, 465, 512, 513, 514, 515, 526, 530, 531,
    532, 540, 548, 554, 556, 563, 587, 601, 636, 989, 990, 993, 995, 1719, 1720,
    1723, 2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667,
    6668, 6669, 6679, 6697, 10080,
]);

const BARE_IPV6 = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i;
/** A word and a colon, unless that is a host and its port or a user's password. */
const SCHEME = /^([a-z][a-z\d+.-]*):\/\/|^([a-z][a-z+-]*):(?!\d|[^/]*@)/i;
const HOSTNAME = /^([\w-]{1,63}(\.[\w-]{1,63})*\.?|\[[\da-f:]+\])$/;
const IPV4 = /^\d+(\.\d+){3}$/;
/** What people write where an address is still missing. Any other word is a local name. */
const PLACEHOLDER =
    /^([^\p{L}\d:]+|tb[acd]|to-?do|n\/?a|none|null|unknown|pending|dhcp|x{2,})$/iu;
const SCHEMES_BY_PORT: Partial<Record<string, string>> = {
    80: "http",
    443: "https",
};
/** Browsers do not block these, but nobody serves the web there. */
const OTHER_SERVICES: Partial<Record<string, string>> = {
    445: "SMB",
    1433: "SQL Server",
    1521: "Oracle",
    1883: "MQTT",
    3306: "MySQL",
    3389: "Remote Desktop",
    5432: "PostgreSQL",
    5672: "AMQP",
    5900: "VNC",
    6379: "Redis",
    11211: "memcached",
    27017: "MongoDB",
};

const refuse = (reason: string): Address => ({ ok: false, reason });

/** Reads an address as people type it. */
export function parseAddress(input: string): Address {
    let text = input.replace(/[\u200b\u200e\u200f\ufeff]/g, "").trim();
    if (text === "") return refuse("the address is empty");
    if (text.length > MAX_LENGTH) return tooLong();
    if (BARE_IPV6.test(text)) text = `[${text}]`;

    const match = SCHEME.exec(text);
    const scheme = (match?.[1] ?? match?.[2])?.toLowerCase();
    if (scheme && scheme !== "http" && scheme !== "https") {
        return refuse(`only http and https addresses work, not ${scheme}`);
    }
    const rest = text.slice(match?.[0].length ?? 0).replace(/^\/\//, "");
    const authority = rest.split(/[/?#\\]/, 1)[0] ?? "";
    const port = /:(\d+)$/.exec(authority)?.[1] ?? "";
    const fault =
        (scheme ? null : faultWithoutScheme(rest, port)) ??
        faultInAuthority(authority);
    if (fault) return refuse(fault);
    if (/\s/.test(rest)) return refuse("the address has a space in it");

    const hostname = tryUrl(`http://${rest}`)?.hostname ?? "";
    const local = addressSpaceOf(hostname) !== "public";
    const url = tryUrl(
        `${scheme ?? SCHEMES_BY_PORT[port] ?? (local ? "http" : "https")}://${rest}`,
    );
    if (!url || !HOSTNAME.test(hostname)) {
        return refuse("that is not a valid host name or IP address");
    }
    // The URL parser would take 192.168.1 for 192.168.0.1, and 010 for 8.
    if (IPV4.test(hostname) && authority.split(":")[0] !== hostname) {
        return refuse(
            "an IPv4 address needs four numbers, without leading zeros",
        );
    }
    if (url.port !== "" && BLOCKED_PORTS.has(Number(url.port))) {
        return refuse(`browsers block port ${url.port}`);
    }
    url.hash = "";
    if (url.href.length > MAX_LENGTH) return tooLong();
    const label = url.host.includes("xn--")
        ? authority.toLowerCase()
        : url.host;
    return { ok: true, url: url.href, local, label };
}

/** Text that the URL parser would take for an address, though none was meant. A scheme says that one is. */
function faultWithoutScheme(text: string, port: string): string | null {
    if (PLACEHOLDER.test(text)) return "that is a placeholder, and no address";
    if (/^https?[;.]?\/\//i.test(text))
        return "the colon is missing before the two slashes";
    if (/^\d+(\.\d+){3}\/(\d{1,2}|255[\d.]+)$/.test(text))
        return "that is a network, so list its hosts one by one";
    if (/^(\d+\.){3}(\d+ ?[-–] ?[\d.]+|[x*]+)$/i.test(text))
        return "that is a range, so list its hosts one by one";
    const service = OTHER_SERVICES[port];
    return service
        ? `port ${port} is for ${service}, which a browser cannot probe. If it has a web server, write http:// before it`
        : null;
}

function faultInAuthority(authority: string): string | null {
    if (authority === "") return "the address has no host name";
    if (authority.includes("@")) {
        return "an address cannot carry a user name or password";
    }
    const port = /^(?:\[.*\]|[^:[]*):([^:]+)$/.exec(authority)?.[1];
    return port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)
        ? "the port must be a number from 1 to 65535"
        : null;
}

function tooLong(): Address {
    return refuse(`the address is longer than ${MAX_LENGTH} characters`);
}

function tryUrl(text: string): URL | null {
    try {
        return new URL(text);
    } catch {
        return null;
    }
}

/** Stricter than parseAddress, which also takes a bare word for a local name. */
export function looksLikeAddress(text: string): boolean {
    const trimmed = text.trim();
    if (/^[a-z]+:\/\/\S*$/i.test(trimmed)) return true;
    // A network or a database's port is skipped later, but still shows where the addresses are.
    return (
        /[.:]./.test(trimmed) &&
        [trimmed, `http://${trimmed}`].some((one) => parseAddress(one).ok)
    );
}
