import { createServer, type RequestListener, type Server } from "node:http";
import { fileURLToPath } from "node:url";
import send from "send";
import { loadEndpoints } from "./load-endpoints";
import type { Options } from "./options";
import { readServedConfig } from "./served-config";

/** A client that neither sends nor reads must not keep its connection and its file open. */
const IDLE_MS = 30_000;

/** Serves the built page, its config.json and the load test's endpoints. */
export function createSiteServer(options: Options): Server {
    const handle = handler(options);
    return createServer((request, response) => {
        // A pipelined request waits for its turn. Until its response has the socket,
        // Node would not tell it of a closed connection, and what it opened would stay open.
        if (response.socket) handle(request, response);
        else
            response.once("socket", () =>
                process.nextTick(handle, request, response),
            );
    }).setTimeout(IDLE_MS);
}

function handler({ config: configFile, loadTest }: Options): RequestListener {
    const root = fileURLToPath(
        new URL(/* @vite-ignore */ "../dist", import.meta.url),
    );
    const serveLoad = loadTest ? loadEndpoints() : null;
    return (request, response) => {
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Cache-Control", "no-cache");
        if (serveLoad?.(request, response)) return;
        const [path = ""] = (request.url ?? "").split("?");
        if (request.method !== "GET" && request.method !== "HEAD") {
            response.writeHead(405, { Allow: "GET, HEAD" }).end();
        } else if (configFile !== undefined && path === "/config.json") {
            readServedConfig(configFile).then(
                ({ body }) =>
                    response
                        .writeHead(200, { "Content-Type": "application/json" })
                        .end(body),
                () => response.writeHead(500).end(),
            );
        } else {
            send(request, path, { root }).pipe(response);
        }
    };
}
