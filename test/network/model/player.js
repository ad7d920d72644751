import { Engine } from "../../../src/engine";
import { ordersFor } from "../../../src/measure/orders";
import { RoundLoop } from "../../../src/measure/worker/round-loop";
import { CONFIG } from "../../../src/model/config";
import { DETECTED_GATEWAY, OUTER_ROUTER } from "../../../src/model/target";
import { evidenceOf } from "../../../src/wording/incidents";
import { CHECK_URLS, FIRST_ADDRESS, HELPERS } from "../packet/hosts.js";
import { seededRandom } from "../random.js";
import { asTarget, turnedDown } from "./transport.js";
import { VirtualTime } from "./virtual-time.js";

const NEVER = { outcome: "answered", elapsedMs: Infinity };

/**
 * Runs the real probe loop and the real engine on a simulated clock.
 * `send(host, timeMs, large)` gives a request's { outcome, elapsedMs }, or null if it
 * could not be measured. One that is never answered has an endless elapsedMs.
 * With `checks` ({ accessMs, addressAt, ipv6, providerAnswer, udpAt }), the checks are on.
 * The `detected` routers are not listed, but left to the search.
 */
export class Player {
    online = true;
    /** Called after each report of the worker, with the Status, the device's time, and a round that has just ended. */
    watch = () => {};
    onProbe = () => {};
    #incidents = new Map();
    #loop;
    #followed = null;
    #open;

    constructor(
        targets,
        send,
        {
            intervalMs = 2000,
            timeoutMs = 1000,
            startMs = 0,
            checks,
            remembered,
            detected = [],
            random = seededRandom(1),
        } = {},
    ) {
        this.time = new VirtualTime(startMs);
        const plan = {
            intervalMs,
            timeoutMs,
            targets:
                detected.length > 0
                    ? [...targets, DETECTED_GATEWAY, OUTER_ROUTER]
                    : targets,
            ...(checks && CHECK_URLS),
            ...(checks?.providerAnswer && {
                providerUrl: "https://provider.test/",
            }),
            ...(checks?.udpAt && { stunUrl: "stun:stun.test" }),
        };
        const hostAt = hostFinder([...targets, ...detected], checks);
        const transport = ({ url }, signal) => {
            // The browser itself turns down a blocked port.
            if (url.endsWith(":1/"))
                return this.#request(turnedDown(random), signal);
            const host = hostAt(url.replace(/\?.*/, ""));
            return this.#request(
                host ? send(host, this.timeMs, url.length > 1500) : NEVER,
                signal,
            );
        };
        const network = {
            transport,
            readText: async (url, signal) => {
                if (url.includes("cymru")) return checks.providerAnswer(url);
                await transport({ url }, signal).answered;
                return url === CHECK_URLS.addressUrl
                    ? checks.addressAt(this.timeMs)
                    : FIRST_ADDRESS;
            },
            echo: async () => {
                if (this.lagMs) await this.time.clock.sleep(this.lagMs);
            },
            online: () => this.online,
            stun: async (_url, waitMs) => {
                const passes = checks.udpAt(this.timeMs);
                await this.time.clock.sleep(
                    passes ? 2 * checks.accessMs + 20 : waitMs,
                );
                return passes;
            },
        };
        this.#open = (memory) => {
            this.engine = Engine.start(plan, memory);
            this.#followed = null;
            this.#connect(network);
        };
        this.#open(remembered);
    }

    /** Closes the page and opens it again. What was stored stays. */
    async reload(afterMs) {
        const { networks, knownNetworks, rounds } = this.status;
        const incidents = this.incidents;
        this.apply({ type: "pause", paused: true });
        await this.time.runUntil(this.timeMs + afterMs);
        this.#open({ networks, baselines: knownNetworks });
        this.apply({ type: "restore", rounds, loadTests: [], incidents });
    }

    async pause(forMs) {
        this.apply({ type: "pause", paused: true });
        await this.time.runUntil(this.timeMs + forMs);
        this.apply({ type: "pause", paused: false });
    }

    /** The device is too busy to run the page. */
    freeze(forMs) {
        this.time.sleep(forMs);
    }

    #connect(network) {
        this.#loop = new RoundLoop(network, this.time.clock, (measurements) => {
            const { lastRound } = this.status;
            for (const one of measurements)
                if (one.type === "probe") this.onProbe(one);
            const status = this.apply(...measurements);
            this.watch(
                status,
                this.time.clock.wallMs(),
                status.lastRound === lastRound ? null : status.lastRound,
            );
        });
        this.obey({ type: "local-access", open: true, changed: false });
    }

    obey(order) {
        this.#loop.obey(order);
    }

    get timeMs() {
        return this.time.nowMs;
    }

    get status() {
        return this.engine.status;
    }

    /** All that was logged, even what the engine has since let go. */
    get incidents() {
        return [...this.#incidents.values()].map((incident) => ({
            ...incident,
            evidence: evidenceOf(incident, "provider"),
        }));
    }

    apply(...measurements) {
        const status = this.engine.apply(measurements);
        for (const incident of status.incidents) {
            this.#incidents.set(incident.id, incident);
            for (const id of incident.replaces ?? [])
                this.#incidents.delete(id);
        }
        this.#steer();
        return status;
    }

    async playUntil(endMs) {
        this.#steer();
        await this.time.runUntil(endMs);
        return this;
    }

    #steer() {
        const orders = ordersFor(this.#followed, this.status);
        this.#followed = this.status;
        for (const order of orders) this.#loop.obey(order);
    }

    #request(ending, signal) {
        const { outcome, elapsedMs } = ending ?? NEVER;
        const answered = new Promise((resolve, reject) => {
            if (elapsedMs < Infinity)
                this.time.clock.after(
                    elapsedMs,
                    outcome === "answered" ? resolve : reject,
                );
            // Listening costs more than all else here, and a quick request ends by itself.
            if (elapsedMs > CONFIG.timeoutMs) signal.onabort = reject;
        });
        return {
            answered,
            timing: async () => ({ latencyMs: elapsedMs, totalMs: elapsedMs }),
            hasWaited: async () => ending !== null,
        };
    }
}

/** Gives the host behind an address: a target, a check's, or none. */
function hostFinder(targets, checks) {
    const beyond = (host, habits) =>
        asTarget({
            ...host,
            ...habits,
            roundTripMs: (checks?.accessMs ?? 0) + host.roundTripMs,
        });
    const hosts = new Map(targets.map((host) => [host.url, host]));
    hosts.set(
        CHECK_URLS.addressUrl,
        beyond(HELPERS.address, { numeric: true }),
    );
    hosts.set(CHECK_URLS.ipv4Url, beyond(HELPERS.v4, { numeric: true }));
    if (checks?.ipv6)
        hosts.set(CHECK_URLS.ipv6Url, beyond(HELPERS.v6, { numeric: true }));
    // A name that must be looked up gets a new host, which has no connection yet.
    return (url) => {
        if (hosts.has(url)) return hosts.get(url);
        const device = hosts.get(url.replace(":65535/", "/"));
        if (device) return { ...device, page: "closed port" };
        const secure = hosts.get(url.replace(/^http:/, "https:"));
        if (secure)
            return {
                ...secure,
                plain: true,
                http2: false,
                needsName: true,
                cached: true,
            };
        if (url.endsWith(".names.test/"))
            return beyond(HELPERS.names, { needsName: true });
        const named =
            url.endsWith("./") && hosts.get(url.replace(/\.\/$/, "/"));
        return named
            ? { ...named, aliasOf: named, needsName: true, cached: true }
            : null;
    };
}
