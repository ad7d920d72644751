// The hosts on the packet link, with the habits of real ones.
const ROUND_TRIPS_MS = [
    14, 96, 18, 240, 24, 150, 16, 42, 210, 30, 120, 20, 180, 56, 15, 230, 36,
    78, 22, 165, 28, 110,
];
const ERRATIC = { 2: 0.15, 9: 0.1, 17: 0.12 };

/**
 * roundTripMs: the distance. thinkMs: the range of its usual time to answer.
 * slowShare: the share of answers that take a further 150 to 900 ms.
 * maxRequests, idleMs: when it closes a connection.
 * family: 6 if it is reached over IPv6. domain: its operator's, if it shares one.
 * plain: it speaks HTTP, not HTTPS. alsoPlain: it speaks both. http3: Caddy serves it, and has none of these habits.
 * A device can have an `address`, be `unlisted`, and lie `behind` other places than its role's.
 * A router's `page` is one of ROUTER_PAGES. One that is `blocked` is never contacted.
 * A modem that `goesWithLine` is silent while the provider's line is cut.
 */
export const INTERNET_HOSTS = ROUND_TRIPS_MS.map((roundTripMs, index) => ({
    name: `h${index}`,
    role: "internet",
    roundTripMs,
    thinkMs: [0, 4],
    slowShare: ERRATIC[index] ?? 0.01,
    ...(index % 2 === 0
        ? { http2: true, maxRequests: 1000, idleMs: 60_000 }
        : { maxRequests: 100, idleMs: 20_000 }),
}));

const device = (name, role, roundTripMs, thinkMs) => ({
    name,
    role,
    roundTripMs,
    thinkMs,
    slowShare: 0.01,
    maxRequests: 1,
    idleMs: 5000,
});
export const ROUTER_PAGES = [
    "plain page",
    "closed port",
    "self-signed",
    "resource policy",
];
export const ROUTER = device("router", "gateway", 2, [60, 160]);
export const MODEM = device("modem", "modem", 4, [5, 25]);
const helper = (name, roundTripMs, habits) => ({
    name,
    role: "internet",
    roundTripMs,
    thinkMs: [0, 4],
    slowShare: 0,
    maxRequests: 100,
    idleMs: 20_000,
    unlisted: true,
    ...habits,
});
/** Every link has these: the provider's resolver, and the hosts of the checks. */
export const HELPERS = {
    resolver: helper("resolver", 12),
    names: helper("names", 60),
    address: helper("address", 16, {
        http2: true,
        maxRequests: 1000,
        idleMs: 400_000,
        address: "203.0.113.1",
    }),
    v4: helper("v4", 16, {
        http2: true,
        maxRequests: 1000,
        idleMs: 400_000,
        address: "203.0.113.4",
    }),
    v6: helper("v6", 16, {
        http2: true,
        maxRequests: 1000,
        idleMs: 400_000,
        family: 6,
        address: "[2001:db8:6::1]",
    }),
    stun: helper("stun", 18),
};
/** Serves load tests, where a link lists it. */
export const LOAD_HOST = helper("load", 20, { maxRequests: Infinity });

export const CHECK_URLS = {
    nameCheckUrl: "https://*.names.test/",
    addressUrl: "https://203.0.113.1/trace",
    ipv4Url: "https://203.0.113.4/trace",
    ipv6Url: "https://[2001:db8:6::1]/trace",
};
export const FIRST_ADDRESS = "198.51.100.7";

export const HOSTS = [ROUTER, MODEM, ...INTERNET_HOSTS];

/** Chromium follows Alt-Svc for a test certificate only from this port on. */
export const HTTP3_PORT = 1024;

export function urlOf({ name, role, plain, address, domain, http3 }) {
    const far = role === "internet";
    return `${far && !plain ? "https" : "http"}://${address ?? `${name}.${domain ? `${domain}.` : ""}${far ? "test" : "lan"}`}${http3 ? `:${HTTP3_PORT}` : ""}/`;
}

export const thinkingMs = ({ thinkMs, slowShare }, random) =>
    random.between(...thinkMs) +
    (random() < slowShare ? random.between(150, 900) : 0);
