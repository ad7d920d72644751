// The network is often known only after the first rounds, or after an outage in which
// the page was opened. What was recorded until then was on that network too.
import { CONFIG } from "../../model/config";
import { UNKNOWN_NETWORK } from "../../model/network";
import { columnOf, FIRST_LATENCY_CODE, type Chunk } from "./records";

/** The network, at the moment at which it became known. */
export interface NetworkPlacement {
    readonly network: string;
    readonly router: string | undefined;
    readonly timeMs: number;
    /** Older chunks were saved by another page. */
    readonly openedMs: number;
}

/** After a longer gap in measuring, the device may be elsewhere. A reload is shorter. */
export const MAX_GAP_MS = 2 * CONFIG.maxIntervalMs;

/** Of stored chunks, newest first, those of no known network that lead up to the placement without a gap. */
export async function unplacedChunks(
    chunks: AsyncIterable<Chunk>,
    { network, router, timeMs, openedMs }: NetworkPlacement,
): Promise<Chunk[]> {
    const unplaced: Chunk[] = [];
    let nextMs = timeMs;
    for await (const chunk of chunks) {
        const endMs = chunk.startMs + (chunk.offsetsMs.at(-1) ?? 0);
        if (nextMs - endMs > MAX_GAP_MS) break;
        nextMs = chunk.startMs;
        // The very latest may have been saved with the network already.
        if (chunk.network === network && timeMs - endMs <= MAX_GAP_MS) continue;
        if (chunk.network !== UNKNOWN_NETWORK) break;
        // Someone whose line is down may join a hotspot, and then reload.
        if (endMs < openedMs && (routerIn(chunk) ?? router) !== router) break;
        unplaced.push(chunk);
    }
    return unplaced;
}

function routerIn(chunk: Chunk): string | undefined {
    return chunk.series.find(
        ({ role }, index) =>
            role === "gateway" &&
            columnOf(chunk, index).some((code) => code >= FIRST_LATENCY_CODE),
    )?.url;
}
