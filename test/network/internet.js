import http from "node:http";
import https from "node:https";
import { behave } from "./behaviour.js";
import { makeCertificate } from "./certificate.js";
import { startLink } from "./link.js";
import { listen } from "./listen.js";

export const FAR_ROUND_TRIP_MS = 380;
const BROWSER_VENDORS =
    /(^|\.)(gstatic|gvt1|mozilla|firefox)\.(com|net|org)$|^(?!console).*\.google\.com$|^(?!storage).*\.googleapis\.com$/;
let pem;

/**
 * Every host there is, on loopback. Names under far.test lie behind a link with
 * a true round-trip delay.
 */
export async function startInternet() {
    pem ??= makeCertificate();
    const behaviours = new Map();
    const sites = new Map();
    const log = [];

    const handle = (request, response) => {
        const host = request.headers.host.replace(/:\d+$/, "");
        if (sites.has(host)) return sites.get(host)(request, response);
        // The browser's own calls home are not probes.
        if (BROWSER_VENDORS.test(host)) return response.writeHead(404).end();
        const rule = behaviours.get(host) ??
            behaviours.get("*") ?? { delayMs: 10 };
        const behaviour = typeof rule === "function" ? rule(host) : rule;
        const { method, url, headers } = request;
        const entry = {
            host,
            method,
            url,
            headers,
            behaviour,
            clientPort: request.socket.remotePort,
            timeMs: Date.now(),
        };
        log.push(entry);
        response.on("close", () => (entry.closedMs = Date.now()));
        behave(behaviour, request, response);
    };
    const options = { keepAliveTimeout: 120_000, key: pem, cert: pem };
    const plain = await listen(http.createServer(options, handle));
    const tls = await listen(https.createServer(options, handle));
    const far = await startLink(tls.port, FAR_ROUND_TRIP_MS);

    return {
        httpPort: plain.port,
        tlsPort: tls.port,
        farPort: far.port,
        log,
        /** Takes a behaviour, or a function that gives one. "*" is every other host. */
        set: (host, behaviour) => behaviours.set(host, behaviour),
        /** Puts a request handler, such as the site's, under a host name. */
        mount: (host, handler) => sites.set(host, handler),
        requestsTo: (host) => log.filter((entry) => entry.host === host),
        /** Forgets all that was set and logged. */
        reset() {
            behaviours.clear();
            sites.clear();
            log.length = 0;
        },
        close: () => Promise.all([plain.close(), tls.close(), far.close()]),
    };
}
