// Every name and address here is reserved for documentation. None is ever contacted: see site.js.

const SERVICES = {
    "Nearby CDN": 9,
    "Edge cache": 12,
    Search: 16,
    "Video calls": 19,
    "Code hosting": 24,
    Mail: 28,
    Chat: 33,
    "Game server": 38,
    "Cloud console": 44,
    "Office VPN": 56,
    Streaming: 63,
    Backups: 78,
    Virginia: 92,
    Iowa: 112,
    Bahrain: 128,
    Oregon: 151,
    "Cape Town": 168,
    Singapore: 183,
    "São Paulo": 214,
    Tokyo: 243,
    Sydney: 288,
    Auckland: 322,
};
const PLAIN_HTTP = ["Edge cache", "Iowa", "Tokyo"];

const labelOf = (name) =>
    name
        .normalize("NFD")
        .toLowerCase()
        .replace(/[^a-z]/g, "");

export const HOSTS = [
    ...Object.entries(SERVICES).map(([name, delayMs], index) => ({
        name,
        delayMs,
        index,
        role: "internet",
        url: `${PLAIN_HTTP.includes(name) ? "http" : "https"}://${labelOf(name)}.example/`,
    })),
    {
        name: "Modem",
        delayMs: 4,
        role: "modem",
        url: "http://modem.home.arpa/",
    },
    {
        name: "Router",
        delayMs: 2,
        role: "gateway",
        url: "http://router.home.arpa/",
    },
];

const check = (key, url, body) => ({
    key,
    url,
    body,
    role: "internet",
    delayMs: 12,
});

export const CHECKS = [
    check("nameCheckUrl", "https://*.names.example/"),
    check("addressUrl", "https://192.0.2.1/", () => "198.51.100.7"),
    check("ipv4Url", "https://192.0.2.4/", () => "198.51.100.7"),
    check("ipv6Url", "https://[2001:db8::6]/", () => "2001:db8:7::7"),
    check("providerUrl", "https://resolver.example/", (url) => {
        const data = url.searchParams.get("name").startsWith("AS")
            ? '"64500 | ZZ | | | Example Broadband, ZZ"'
            : '"64500 | 198.51.100.0/24"';
        return JSON.stringify({ Answer: [{ type: 16, data }] });
    }),
];
