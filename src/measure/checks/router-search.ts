import { DETECTED_GATEWAY } from "../../model/target";
import type { PooledRequest } from "../requests/request-pool";
import type { ProbeIo } from "../worker/probe-io";
import {
    closedPortMs,
    controlMs,
    outlasts,
    proveRefusal,
    SLOWEST_REFUSAL_MS,
    type RefusalProof,
} from "./refusal-proof";
import { USUAL_ROUTERS } from "./router-addresses";

const SEARCH_ID = "gateway search";
const SEARCH_MS = 3000;
/** Requests that leave together queue in the browser, and would spoil each other's times. */
const STEP_MS = 15;
/** How long the others may take beyond the first to answer. */
const GRACE_MS = 250;
/** A rarer address must be this much faster than a usual one, which is more likely right. */
const RARER_HANDICAP_MS = 15;
/** No home has more. Beyond that, a proxy or a firewall is answering for addresses that nobody has. */
const MOST_ROUTERS = 3;
/** Where more than that respond, a router that only refuses must take longer than each of this many of the others. */
const RIVALS = 2;
/** A second router that is further behind the first than this is the provider's or an office's. */
const SAME_HOME_MS = 5;

export interface FoundRouter {
    readonly url: string;
    /** The least time in which it answered or refused. */
    readonly distanceMs: number;
    /** Set if it only refuses. */
    readonly proof?: RefusalProof;
}

export interface SearchResult {
    /** The nearest of the addresses, and then a second router in the same home, as far as there are any. */
    readonly routers: readonly FoundRouter[];
    /** Those that refused, but not clearly from across the link. A busy moment can hide that. */
    readonly unproven: readonly string[];
}

export async function findRouters(
    io: ProbeIo,
    urls: readonly string[],
    signal: AbortSignal,
): Promise<SearchResult> {
    const first = await timesOf(io, urls, signal);
    // A first request includes setting up, so rivals get a second one.
    const second =
        first.answered.size > 1
            ? await timesOf(io, [...first.answered.keys()], signal)
            : first;
    const present: FoundRouter[] = [
        ...[...first.answered].map(([url, firstMs]) => ({
            url,
            distanceMs: Math.min(firstMs, second.answered.get(url) ?? Infinity),
        })),
        ...(await provenAmong(io, first, signal)),
    ].sort(byRank);
    const unproven = [...first.refused.keys()].filter(
        (url) => !present.some((router) => router.url === url),
    );
    return {
        routers:
            present.length > MOST_ROUTERS
                ? present.slice(0, 1)
                : await nearestOf(io, present, signal),
        unproven: areMany(first) ? [] : unproven,
    };
}

async function nearestOf(
    io: ProbeIo,
    present: readonly FoundRouter[],
    signal: AbortSignal,
): Promise<FoundRouter[]> {
    // A slow page would make a router look far.
    const measured = [];
    for (const { url, distanceMs, proof } of present) {
        const evident = present.length === 1 && distanceMs < 2 * SAME_HOME_MS;
        const closedMs =
            signal.aborted || evident ? null : await closedPortMs(io, url);
        measured.push({
            url,
            proof,
            distanceMs: Math.min(distanceMs, closedMs ?? Infinity),
            exact: closedMs !== null,
        });
    }
    const [nearest, next] = measured.sort(byRank);
    if (!nearest) return [];
    const atHome =
        next &&
        (!next.exact || next.distanceMs <= nearest.distanceMs + SAME_HOME_MS);
    return atHome ? [nearest, next] : [nearest];
}

const rankMs = ({ url, distanceMs }: FoundRouter): number =>
    distanceMs + (USUAL_ROUTERS.includes(url) ? 0 : RARER_HANDICAP_MS);
const byRank = (a: FoundRouter, b: FoundRouter): number =>
    rankMs(a) - rankMs(b);

/** Those whose refusals cross the link, unless so many do that they cannot be their own. */
async function provenAmong(
    io: ProbeIo,
    times: Times,
    signal: AbortSignal,
): Promise<FoundRouter[]> {
    const { refused } = times;
    const proven: FoundRouter[] = [];
    // Where many fail, a proof that happens to fail too must not make the rest look few.
    const many = areMany(times);
    const most = many ? 1 : MOST_ROUTERS;
    for (const [url, firstMs] of refused) {
        if (signal.aborted || !io.mayUseRefusals()) return [];
        const quickestMs = Math.min(
            await controlMs(io, url),
            await controlMs(io, url),
        );
        const proof =
            outlasts(firstMs, quickestMs) && (await proveRefusal(io, url));
        if (
            proof &&
            proven.push({ url, distanceMs: proof.quickestMs, proof }) > most
        )
            return [];
    }
    const [lone] = proven;
    return lone && many && !(await standsOut(io, lone.url, refused))
        ? []
        : proven;
}

/** A firewall refuses for all addresses alike, and on a busy device just one of them can pass its proof. */
async function standsOut(
    io: ProbeIo,
    url: string,
    refused: ReadonlyMap<string, number>,
): Promise<boolean> {
    const slowest = [...refused]
        .filter(([other]) => other !== url)
        .sort(([, aMs], [, bMs]) => bMs - aMs)
        .slice(0, RIVALS);
    for (const [other] of slowest)
        if (!(await proveRefusal(io, url, other))) return false;
    return true;
}

type Times = Record<"answered" | "refused", Map<string, number>>;

const areMany = ({ answered, refused }: Times): boolean =>
    answered.size + refused.size > MOST_ROUTERS;

/** The times of those that end, until no other could still be among the fastest. */
async function timesOf(
    { pool, clock }: ProbeIo,
    urls: readonly string[],
    signal: AbortSignal,
): Promise<Times> {
    const times: Times = { answered: new Map(), refused: new Map() };
    const requests: PooledRequest[] = [];
    const endings: Promise<void>[] = [];
    for (const url of urls) {
        if (signal.aborted) break;
        const request = pool.send({ ...DETECTED_GATEWAY, id: SEARCH_ID, url });
        requests.push(request);
        endings.push(
            request.ended.then(({ outcome, totalMs }) => {
                if (
                    outcome === "answered" ||
                    (outcome === "refused" && totalMs < SLOWEST_REFUSAL_MS)
                )
                    times[outcome].set(url, totalMs);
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
        Promise.all(endings),
        GRACE_MS + Math.max(0, ...times.answered.values()),
        null,
    );
    for (const request of requests) request.close();
    return times;
}
