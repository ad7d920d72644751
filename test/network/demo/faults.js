// What the demo can show. `hits` picks the requests, by their host and by whether they
// need a `fresh` connection or are `large`. `shows` is the verdict's cause, symptom and finding.

const all = () => true;
const onInternet = ({ role }) => role === "internet";
const pastRouter = ({ role }) => role !== "gateway";
const oneService = ({ name }) => name === "Video calls";
const onRoute = ({ index }) => index % 5 < 2;
const DOWN = { lossShare: 1 };

const fault = (label, shows, seconds, hits, effect) => ({
    label,
    shows,
    seconds,
    hits,
    ...effect,
});

export const CALM = fault("No fault", "none none none", 45, () => false);

export const FAULTS = [
    fault("Your provider is down", "isp down none", 20, onInternet, DOWN),
    fault("The line keeps dropping", "isp down none", 45, onInternet, {
        ...DOWN,
        every: { periodMs: 12_000, forMs: 1800 },
    }),
    fault("The line is congested", "isp slow none", 40, onInternet, {
        extraMs: [160, 360],
    }),
    fault("The line loses packets", "isp lossy none", 60, onInternet, {
        resentShare: 0.12,
    }),
    fault("The line jitters", "isp unsteady none", 90, onInternet, {
        extraMs: [0, 135],
    }),
    fault("Some requests hang", "isp lossy none", 45, onInternet, {
        lossShare: 2 / 7,
    }),
    fault(
        "The modem or its line is down",
        "modem down none",
        20,
        pastRouter,
        DOWN,
    ),
    fault("The Wi-Fi is down", "local down none", 20, all, DOWN),
    fault("The Wi-Fi lags in bursts", "local unsteady none", 45, all, {
        extraMs: [180, 420],
        every: { periodMs: 6000, forMs: 2000 },
    }),
    fault("The Wi-Fi loses packets", "local lossy none", 45, all, {
        resentShare: 0.2,
    }),
    fault(
        "All connections keep being closed",
        "connection unsteady none",
        60,
        onInternet,
        { reconnectEveryMs: 12_000 },
    ),
    fault("One service is down", "service down none", 20, oneService, DOWN),
    fault("One service is slow", "service slow none", 45, oneService, {
        extraMs: [280, 320],
    }),
    fault("A route is slow", "route slow none", 60, onRoute, {
        extraMs: [125, 135],
    }),
    fault("A route loses packets", "route lossy none", 120, onRoute, {
        resentShare: 0.2,
    }),
    fault("DNS is down", "dns down none", 60, ({ fresh }) => fresh, DOWN),
    fault("DNS is slow", "dns slow none", 90, ({ fresh }) => fresh, {
        extraMs: [1450, 1550],
    }),
    fault(
        "Large packets vanish",
        "connection lossy large-packets",
        75,
        ({ fresh, large }) => fresh || large,
        DOWN,
    ),
    fault(
        "IPv6 is down",
        "connection down ipv6",
        45,
        ({ key, index }) => key === "ipv6Url" || index % 4 === 0,
        DOWN,
    ),
    fault(
        "IPv4 is down",
        "connection down ipv4",
        45,
        ({ key, index }) =>
            ["ipv4Url", "addressUrl"].includes(key) || index % 4 === 1,
        DOWN,
    ),
    fault(
        "A proxy answers for every host",
        "connection down intercepted",
        30,
        onInternet,
        { nearby: true },
    ),
    fault(
        "A sign-in page is in the way",
        "connection down intercepted",
        30,
        onInternet,
        { nearby: true, refusesHttps: true },
    ),
    fault(
        "A filter blocks every host",
        "connection down none",
        90,
        ({ index }) => index >= 0,
        DOWN,
    ),
];
