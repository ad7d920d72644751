// The two endpoints of a load test. Anyone who can reach them can use them, so both are bounded.
import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream";

export const LOAD_PATHS = { download: "/__down", upload: "/__up" };
const MAX_BYTES = 50_000_000;
/** Enough for two tests at a time. */
const MAX_TRANSFERS = 16;
/** A stalled client must not keep its place. */
const MAX_TRANSFER_MS = 30_000;

/** Returns a handler that says whether the request was one of its own. */
export function loadEndpoints(): (
    request: IncomingMessage,
    response: ServerResponse,
) => boolean {
    const block = randomBytes(2 ** 20);
    let transfers = 0;

    function* data(bytes: number): Generator<Buffer> {
        for (let left = bytes; left > 0; left -= block.length)
            yield block.subarray(0, left);
    }

    return (request, response) => {
        const { method, headers, url = "" } = request;
        const [path, query] = url.split("?");
        const down = path === LOAD_PATHS.download;
        if (!down && path !== LOAD_PATHS.upload) return false;
        response.setHeader("Access-Control-Allow-Origin", "*");
        response.setHeader("Cache-Control", "no-store, no-transform");
        const refuse = (status: number, text: string): true => {
            response
                .writeHead(status, {
                    Connection: "close",
                    "Content-Type": "text/plain",
                })
                .end(`${text}\n`);
            return true;
        };

        const allowed = down ? "GET" : "POST";
        const size =
            (down
                ? new URLSearchParams(query).get("bytes")
                : headers["content-length"]) ?? "";
        if (method !== allowed) {
            response.setHeader("Allow", allowed);
            return refuse(405, `Use ${allowed}.`);
        }
        if (!/^\d+$/.test(size))
            return down
                ? refuse(400, "bytes must be a whole number.")
                : refuse(411, "Content-Length is required.");
        if (Number(size) > MAX_BYTES)
            return refuse(413, `The limit is ${MAX_BYTES} bytes.`);
        if (transfers >= MAX_TRANSFERS)
            return refuse(
                429,
                `${MAX_TRANSFERS} transfers are already running.`,
            );

        transfers++;
        const timer = setTimeout(() => response.destroy(), MAX_TRANSFER_MS);
        response.on("close", () => {
            transfers--;
            clearTimeout(timer);
        });
        if (down) {
            response.writeHead(200, {
                "Content-Type": "application/octet-stream",
                "Content-Length": Number(size),
            });
            pipeline(data(Number(size)), response, () => undefined);
        } else request.resume().on("end", () => response.end());
        return true;
    };
}
