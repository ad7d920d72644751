/** Domains that belong to one cloud, or that one network is known to front. */
const CLOUDS = new Map(
    Object.entries({
        amazon: "amazon.com amazonaws.com cloudfront.net api.aws on.aws",
        google: "google.com googleapis.com gstatic.com dns.google youtube.com appspot.com run.app",
        microsoft:
            "microsoft.com azure.com windows.net azurewebsites.net azureedge.net office.com",
        cloudflare:
            "cloudflare.com cloudflare-dns.com one.one anthropic.com openai.com",
    }).flatMap(([cloud, domains]) =>
        domains.split(" ").map((domain) => [domain, cloud] as const),
    ),
);
/** Under these, as in co.uk, the owner's name is one label further left. */
const REGISTRY = /\.(co|com|org|net|ac|gov|edu|ne|or)\.[a-z]{2}$/;

export type IpFamily = "ipv4" | "ipv6";

/** Null unless the address is a literal. */
export function familyOf(url: string): IpFamily | null {
    const { hostname } = new URL(url);
    if (hostname.startsWith("[")) return "ipv6";
    return /^[\d.]+$/.test(hostname) ? "ipv4" : null;
}

/** Who runs a host, as far as its address tells. Each literal counts as its own. */
export function operatorOf(url: string): string {
    const name = new URL(url).hostname.replace(/\.$/, "");
    if (familyOf(url)) return name;
    const domain = name
        .split(".")
        .slice(REGISTRY.test(name) ? -3 : -2)
        .join(".");
    return CLOUDS.get(domain) ?? domain;
}
