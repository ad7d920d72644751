import { DETECTED_GATEWAY } from "../../model/target";
import type { PooledRequest } from "../requests/request-pool";
import type { ProbeIo } from "../worker/probe-io";
import { USUAL_ROUTERS } from "./router-addresses";

const SEARCH_ID = "gateway search";
const SEARCH_MS = 3000;
/** Requests that leave together queue in the browser, and would spoil each other's times. */
const STEP_MS = 15;
/** How long the others may take beyond the first to answer. */
const GRACE_MS = 100;
/** A rarer address must be this much faster than a usual one, which is more likely right. */
const RARER_HANDICAP_MS = 15;

/** The fastest of the addresses, or null if none answers. */
export async function fastestRouter(
    io: ProbeIo,
    urls: readonly string[],
    signal: AbortSignal,
): Promise<string | null> {
    const first = await timesOf(io, urls, signal);
    // A first request includes setting up, so rivals get a second one.
    const second =
        first.size > 1 ? await timesOf(io, [...first.keys()], signal) : first;
    const ranked = [...first].map(([url, firstMs]) => ({
        url,
        rankMs:
            Math.min(firstMs, second.get(url) ?? Infinity) +
            (USUAL_ROUTERS.includes(url) ? 0 : RARER_HANDICAP_MS),
    }));
    return ranked.sort((a, b) => a.rankMs - b.rankMs)[0]?.url ?? null;
}

/** The times of those that answer, until no other could still be the fastest. */
async function timesOf(
    { pool, clock }: ProbeIo,
    urls: readonly string[],
    signal: AbortSignal,
): Promise<Map<string, number>> {
    const timesMs = new Map<string, number>();
    const requests: PooledRequest[] = [];
    const answers: Promise<void>[] = [];
    for (const url of urls) {
        if (signal.aborted) break;
        const request = pool.send({ ...DETECTED_GATEWAY, id: SEARCH_ID, url });
        requests.push(request);
        answers.push(
            request.ended.then(({ outcome, totalMs }) => {
                if (outcome === "answered") timesMs.set(url, totalMs);
            }),
        );
        await clock.sleep(STEP_MS);
    }
    await clock
        .within(
            Promise.any(requests.map(({ answered }) => answered)),
            SEARCH_MS,
            null,
        )
        .catch(() => null);
    await clock.within(
        Promise.all(answers),
        GRACE_MS + Math.max(0, ...timesMs.values()),
        null,
    );
    for (const request of requests) request.close();
    return timesMs;
}
