import http from "node:http";
import { behave } from "./behaviour.js";
import { listen } from "./listen.js";
import { loadServer, loadUrls } from "./load-server.js";
import { seededRandom } from "./random.js";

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
const HOSTS = [
    ...Object.entries(SERVICES).map(([name, delayMs]) => ({
        name,
        delayMs,
        role: "internet",
    })),
    { name: "Modem", delayMs: 4, role: "modem" },
    { name: "Router", delayMs: 2, role: "gateway" },
];

const onInternet = ({ role }) => role === "internet";
const CALM = { label: "calm", seconds: 45, hits: () => false };
const pastRouter = ({ role }) => role !== "gateway";
const FAULTS = [
    {
        label: "one service is down",
        seconds: 20,
        hits: ({ name }) => name === "Video calls",
        lossShare: 1,
    },
    {
        label: "congestion at the provider",
        seconds: 40,
        hits: onInternet,
        extraMs: 260,
    },
    {
        label: "the provider loses packets",
        seconds: 60,
        hits: onInternet,
        resentShare: 0.12,
    },
    {
        label: "the Wi-Fi lags in bursts",
        seconds: 45,
        hits: () => true,
        extraMs: 300,
        every: { periodMs: 6000, forMs: 2000 },
    },
    {
        label: "the line keeps dropping",
        seconds: 45,
        hits: onInternet,
        lossShare: 1,
        every: { periodMs: 12_000, forMs: 1800 },
    },
    {
        label: "the provider is down",
        seconds: 20,
        hits: onInternet,
        lossShare: 1,
    },
    {
        label: "the Wi-Fi loses packets",
        seconds: 45,
        hits: () => true,
        resentShare: 0.2,
    },
    { label: "the modem is down", seconds: 20, hits: pastRouter, lossShare: 1 },
    {
        label: "the router's and modem's own pages hang, which is no fault",
        seconds: 20,
        hits: (host) => !onInternet(host),
        lossShare: 1,
    },
    {
        label: "an outage with no witness",
        seconds: 20,
        hits: () => true,
        lossShare: 1,
        follows: true,
    },
];
/** The line that a load test finds, and what it adds to internet hosts while it is full. */
const LINE = { mbps: { down: 50, up: 10 }, queueMs: { down: 45, up: 240 } };

const PHASES = FAULTS.flatMap((fault) =>
    fault.follows ? [fault] : [CALM, fault],
);

/** Simulated hosts, one loopback port each, that loop through the phases. */
export async function startDemoNetwork(onPhase) {
    const random = seededRandom(1);
    let phase;
    let sinceMs;
    let timer;
    const enter = (index) => {
        phase = PHASES[index % PHASES.length];
        sinceMs = Date.now();
        onPhase(phase);
        timer = setTimeout(() => enter(index + 1), phase.seconds * 1000);
    };
    enter(0);

    const load = loadServer(LINE);
    const queueMs = () =>
        load.open.up ? LINE.queueMs.up : load.open.down ? LINE.queueMs.down : 0;

    const behaviourOf = (host) => {
        const { every } = phase;
        const now =
            !every || (Date.now() - sinceMs) % every.periodMs < every.forMs;
        const {
            lossShare = 0,
            resentShare = 0,
            extraMs = 0,
        } = now && phase.hits(host) ? phase : {};
        // Loopback loses no packets, so the answer waits as long as TCP would have.
        const resentMs = random() < resentShare ? host.delayMs + 205 : 0;
        const noiseMs =
            random.exponential(1 + host.delayMs / 25) +
            extraMs * random.between(0.6, 1.4);
        return {
            hang: random() < lossShare,
            delayMs:
                host.delayMs +
                noiseMs +
                resentMs +
                (onInternet(host) ? queueMs() * random.between(0.8, 1.1) : 0),
        };
    };
    const servers = await Promise.all(
        HOSTS.map((host) =>
            listen(
                http.createServer((request, response) =>
                    behave(behaviourOf(host), request, response),
                ),
            ),
        ),
    );
    const loadListener = await listen(http.createServer(load.handler));
    const targets = HOSTS.map(({ name, role }, index) => ({
        name,
        role,
        url: `http://127.0.0.1:${servers[index].port}/`,
        pinned: name === "Office VPN",
    }));
    return {
        config: {
            version: 1,
            detectGateway: false,
            targets,
            loadTest: loadUrls(`http://127.0.0.1:${loadListener.port}`),
        },
        close() {
            clearTimeout(timer);
            return Promise.all(
                [...servers, loadListener].map((server) => server.close()),
            );
        },
    };
}
