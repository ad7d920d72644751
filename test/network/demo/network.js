import http from "node:http";
import { behave } from "../behaviour.js";
import { listen } from "../listen.js";
import { loadServer, loadUrls } from "../load-server.js";
import { seededRandom } from "../random.js";
import { CALM, FAULTS } from "./faults.js";
import { CHECKS, HOSTS } from "./hosts.js";

/** The line that a load test finds, and what it adds to internet hosts while it is full. */
const LINE = { mbps: { down: 50, up: 10 }, queueMs: { down: 45, up: 240 } };
const TOUR = FAULTS.flatMap((fault) => [CALM, fault]);
const LOOKUP_MS = 30;
const LARGE_BYTES = 1200;
/** Loopback loses no packets, so an answer waits as long as TCP would have. */
const RETRANSMISSION_MS = 205;

/** Simulated hosts, one loopback port each. They tour the faults until one is chosen. */
export async function startDemoNetwork(onFault) {
    const random = seededRandom(1);
    const load = loadServer(LINE);
    let fault, sinceMs, timer;
    const enter = (next) => {
        clearTimeout(timer);
        [fault, sinceMs] = [next, Date.now()];
        onFault(fault);
    };
    const tour = (index = 0) => {
        enter(TOUR[index % TOUR.length]);
        timer = setTimeout(() => tour(index + 1), fault.seconds * 1000);
    };
    tour();

    const effectOn = (request) => {
        const { every, hits } = fault;
        const now =
            !every || (Date.now() - sinceMs) % every.periodMs < every.forMs;
        return now && hits(request) ? fault : {};
    };
    const connections = new Map();
    const reconnects = (host, everyMs) => {
        const turn = Math.floor(Date.now() / everyMs);
        const before = connections.get(host);
        connections.set(host, turn);
        return turn !== before;
    };
    const behaviourOf = (host, url) => {
        const fresh = host.key === "nameCheckUrl" || url.hostname.endsWith(".");
        const {
            lossShare = 0,
            resentShare = 0,
            extraMs = [0, 0],
            nearby,
            refusesHttps,
            reconnectEveryMs,
        } = effectOn({ ...host, fresh, large: url.href.length > LARGE_BYTES });
        if (nearby)
            return {
                delayMs: 2,
                reset: refusesHttps && url.protocol === "https:",
            };
        const handshakes = url.protocol === "https:" ? 2 : 1;
        const isNew =
            fresh || (reconnectEveryMs && reconnects(host, reconnectEveryMs));
        const queueMs =
            host.role === "internet"
                ? (LINE.queueMs[["up", "down"].find((way) => load.open[way])] ??
                  0)
                : 0;
        return {
            hang: random() < lossShare,
            headers: { "access-control-allow-origin": "*" },
            body: host.body?.(url),
            delayMs:
                host.delayMs * (isNew ? 1 + handshakes : 1) +
                (isNew ? LOOKUP_MS : 0) +
                random.exponential(1 + host.delayMs / 25) +
                random.between(...extraMs) +
                (random() < resentShare
                    ? host.delayMs + RETRANSMISSION_MS
                    : 0) +
                queueMs * random.between(0.8, 1.1),
        };
    };

    const all = [...HOSTS, ...CHECKS];
    const serve = (handler) => listen(http.createServer(handler));
    const servers = await Promise.all(
        all.map((host) =>
            serve((request, response) => {
                const meant = new URL(
                    request.url,
                    "http://localhost",
                ).searchParams.get("for");
                behave(
                    URL.canParse(meant)
                        ? behaviourOf(host, new URL(meant))
                        : { status: 404 },
                    request,
                    response,
                );
            }),
        ),
    );
    const loadListener = await serve((request, response) => {
        const large =
            Number(/bytes=(\d+)/.exec(request.url)?.[1]) > LARGE_BYTES;
        if (effectOn({ role: "internet", large }).lossShare !== 1)
            load.handler(request, response);
    });
    return {
        config: {
            version: 1,
            detectGateway: false,
            targets: HOSTS.map(({ name, role, url }) => ({
                name,
                role,
                url,
                pinned: name === "Office VPN",
            })),
            ...Object.fromEntries(CHECKS.map(({ key, url }) => [key, url])),
            loadTest: loadUrls(`http://127.0.0.1:${loadListener.port}`),
            plan: { downloadMbps: LINE.mbps.down, uploadMbps: LINE.mbps.up },
        },
        /** By the end of the host's name. */
        ports: all.map(({ url }, index) => [
            new URL(url.replace("*.", "")).hostname,
            servers[index].port,
        ]),
        /** Holds the fault with this label. Any other label starts the tour again. */
        choose(label) {
            const chosen = [CALM, ...FAULTS].find((one) => one.label === label);
            if (chosen) enter(chosen);
            else tour();
        },
        close() {
            clearTimeout(timer);
            return Promise.all(
                [...servers, loadListener].map((server) => server.close()),
            );
        },
    };
}
