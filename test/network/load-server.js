import { randomBytes } from "node:crypto";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

const BLOCK = randomBytes(2 ** 16);

/**
 * A load test's server: a POST is an upload, and anything else a download of ?bytes=.
 * `mbps` is a rate that all transfers of a direction share. `open` counts them, and `bytes` their data.
 */
export function loadServer({ mbps } = {}) {
    const freeAtMs = { down: 0, up: 0 };
    const server = { open: { down: 0, up: 0 }, bytes: 0 };
    const pace = async (direction, bytes) => {
        server.bytes += bytes;
        if (!mbps) return;
        const nowMs = performance.now();
        freeAtMs[direction] =
            Math.max(nowMs - 5, freeAtMs[direction]) +
            (8 * bytes) / (1000 * mbps[direction]);
        await sleep(freeAtMs[direction] - nowMs);
    };
    async function* data(bytes) {
        for (let left = bytes; left > 0; left -= BLOCK.length) {
            const piece = BLOCK.subarray(0, left);
            await pace("down", piece.length);
            yield piece;
        }
    }
    async function swallow(pieces) {
        for await (const { length } of pieces) await pace("up", length);
    }
    server.handler = (request, response) => {
        const direction = request.method === "POST" ? "up" : "down";
        const bytes =
            direction === "up"
                ? 0
                : Number(/bytes=(\d+)/.exec(request.url)?.[1] ?? 0);
        const loads = Number(direction === "up" || bytes > 0);
        server.open[direction] += loads;
        response.on("close", () => (server.open[direction] -= loads));
        response.setHeader("access-control-allow-origin", "*");
        response.setHeader("timing-allow-origin", "*");
        response.setHeader("content-length", bytes);
        if (direction === "down")
            return pipeline(data(bytes), response, () => {});
        swallow(request).then(
            () => response.end(),
            () => {},
        );
    };
    return server;
}

export const loadUrls = (origin) => ({
    downloadUrl: `${origin}/__down?bytes={bytes}`,
    uploadUrl: `${origin}/__up`,
});
