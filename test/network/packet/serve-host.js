import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import { makeCertificate } from "../certificate.js";
import { thinkingMs, urlOf } from "./hosts.js";

/** About 500 bytes, of which HTTP/2 can compress only those that stay the same. */
const usualHeaders = ({ http2 }) => ({
    server: "simulated",
    "content-type": "text/html; charset=utf-8",
    "cache-control": "private, no-cache, no-store, must-revalidate",
    "strict-transport-security": "max-age=31536000; includeSubDomains",
    vary: "Accept-Encoding, Origin",
    // Over HTTP/1.1, Chromium would close the connection after each such answer.
    ...(http2 && { "x-content-type-options": "nosniff" }),
    "x-request-id": randomUUID(),
    "x-trace": randomBytes(120).toString("base64"),
});

/** Starts one host's server at its address on the link. */
export async function serveHost(host, pem, random, onRequest) {
    const { number, role, maxRequests, idleMs } = host;
    if (host.page === "closed port") return;
    if (host.page === "self-signed") return serveSelfSigned(host);
    const served = new WeakMap();
    const handle = (request, response) => {
        if (host.load) return host.load.handler(request, response);
        const connection = request.stream?.session ?? request.socket;
        const count = (served.get(connection) ?? 0) + 1;
        served.set(connection, count);
        const delayMs = thinkingMs(host, random);
        onRequest({ name: host.name, timeMs: Date.now(), delayMs, count });
        if (host.hangs) return;
        if (host.refuses) return connection.destroy();
        setTimeout(() => {
            const last = count >= maxRequests;
            if (last && !host.http2) response.setHeader("connection", "close");
            const { text = "" } = host;
            response
                .writeHead(200, {
                    "content-length": text.length,
                    "access-control-allow-origin": "*",
                    ...(host.page === "resource policy" && {
                        "cross-origin-resource-policy": "same-origin",
                    }),
                    ...(host.fullSize && usualHeaders(host)),
                })
                .end(text);
            if (last && host.http2) connection.close();
        }, delayMs);
    };
    const options = {
        key: pem,
        cert: pem,
        noDelay: true,
        keepAliveTimeout: idleMs,
    };
    const secure = role === "internet" && !host.plain;
    const server = host.http2
        ? http2.createSecureServer(options, handle)
        : (secure ? https : http).createServer(options, handle);
    server.prependListener(
        "connection",
        (socket) => host.refuses && socket.resetAndDestroy(),
    );
    server.on("session", (session) =>
        session.setTimeout(idleMs, () => session.close()),
    );
    const address =
        host.family === 6
            ? `2001:db8:18::${number.toString(16)}`
            : `198.18.0.${number}`;
    await once(server.listen(secure ? 443 : 80, address), "listening");
    if (host.alsoPlain)
        await once(http.createServer(handle).listen(80, address), "listening");
}

/** Port 80 redirects to a page that no browser trusts. */
async function serveSelfSigned(host) {
    const pem = makeCertificate();
    const location = urlOf(host).replace("http:", "https:");
    const servers = {
        80: http.createServer((_request, response) =>
            response.writeHead(302, { location, connection: "close" }).end(),
        ),
        443: https.createServer({ key: pem, cert: pem }),
    };
    for (const [port, server] of Object.entries(servers))
        await once(server.listen(port, `198.18.0.${host.number}`), "listening");
}
