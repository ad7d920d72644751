// What TCP and QUIC make of a line that delays, loses and cuts packets.
import { thinkingMs, urlOf } from "../packet/hosts.js";

/** How long a sender waits before it sends a lost packet again. */
export const RETRANSMISSION = {
    linux: (roundTripMs) => roundTripMs + 205,
    windows: (roundTripMs) => Math.max(300, 1.5 * roundTripMs),
    // Only some hosts speak QUIC.
    quic: (roundTripMs, { http2 }) =>
        http2
            ? Math.max(1.5 * roundTripMs, roundTripMs + 30)
            : roundTripMs + 205,
};
const SYN_WAIT_MS = 1000;
const LOOKUP_WAIT_MS = 5000;
const BROWSER_MS = 4;
/** Chromium gives up a connection that has been silent for about this long. */
const DEAD_MS = 20_000;
/** When UDP stops, it sends its requests again over TCP after this long. Both figures are from the packet link. */
const QUIC_FALLBACK_MS = 6500;

/** A request that fails without touching the network. It takes about as long as the browser's share of any other. */
export const turnedDown = (random) => ({
    outcome: "refused",
    elapsedMs: BROWSER_MS - 1.5 + random.exponential(1),
});

/** The round trips until a router's refusal. A resource policy hides an ordinary answer. */
const REFUSAL_TRIPS = { "closed port": 1, "self-signed": 3 };
/** Windows tries a refused connection twice more. */
const WINDOWS_REPEATS_MS = 1000;

/**
 * Returns a `send` for the Player. Hosts are described as on the packet link.
 * `line(host, timeMs)` gives any of delayMs, loss, cut, refused, noNames, lookupMs,
 * uncachedMs, noLarge, noLink, `noUdpSinceMs`, the `deadShare` of all connections, the requests after
 * which each freezes (`freezeAfter`), the time `changeMs` of the next change of interfaces, the public
 * `address`, and `nearbyMs` if a sign-in page answers; or null where nothing is known.
 */
export function transportOver(
    line,
    random,
    retransmission = RETRANSMISSION.linux,
) {
    const pools = new WeakMap();

    /** When a round trip that is first tried at `fromMs` is done. */
    const exchange = (host, fromMs, waitMs, untilMs, large = false) => {
        for (let atMs = fromMs; atMs < untilMs; atMs += waitMs, waitMs *= 2) {
            const {
                delayMs = 0,
                loss = 0,
                cut,
                noLarge,
            } = line(host, atMs) ?? {};
            const doneMs = atMs + host.roundTripMs + delayMs;
            if (
                !cut &&
                !(large && noLarge) &&
                random() >= loss &&
                !line(host, atMs + host.roundTripMs)?.cut
            )
                return doneMs;
        }
        return Infinity;
    };

    /** Takes the connection that is ready first, and opens one if none is free. */
    const connect = (host, sentMs, waitMs, synWaitMs) => {
        // The warm-up has opened the first.
        const pool = (
            pools.get(host) ??
            (host.needsName
                ? []
                : [
                      {
                          served: 1,
                          freeMs: sentMs,
                          closedMs: Infinity,
                          address: line(host, sentMs).address,
                      },
                  ])
        )
            .filter(
                ({ served, closedMs }) =>
                    served < host.maxRequests && sentMs < closedMs,
            )
            .sort(
                (a, b) =>
                    Math.max(a.freeMs, sentMs) - Math.max(b.freeMs, sentMs),
            );
        pools.set(host, pool);
        if (pool[0] && (host.http2 || pool[0].freeMs <= sentMs)) return pool[0];
        const far = host.role === "internet";
        let freeMs = sentMs;
        while (
            far &&
            !host.numeric &&
            line(host, freeMs)?.noNames &&
            freeMs < sentMs + DEAD_MS
        )
            freeMs += LOOKUP_WAIT_MS;
        const { lookupMs = 0, uncachedMs = 0 } = line(host, sentMs);
        if (far && !host.numeric)
            freeMs +=
                lookupMs + (host.needsName && !host.cached ? uncachedMs : 0);
        if (host.needsName)
            freeMs = exchange(host, freeMs, synWaitMs, sentMs + DEAD_MS);
        freeMs = exchange(host, freeMs, synWaitMs, sentMs + DEAD_MS);
        if (far && !host.plain)
            freeMs = exchange(host, freeMs, waitMs, sentMs + DEAD_MS, true);
        // Chromium opens a second connection if the first takes long.
        const { deadShare = 0 } = line(host, sentMs);
        if (deadShare && random() < deadShare ** 2) freeMs = Infinity;
        const fresh = {
            served: 0,
            ...(deadShare && { dead: false }),
            address: line(host, Math.min(freeMs, sentMs + DEAD_MS))?.address,
            freeMs,
            closedMs: Math.min(
                freeMs < Infinity ? freeMs + host.idleMs : sentMs,
                line(host, sentMs).changeMs ?? Infinity,
            ),
        };
        pool.push(fresh);
        return pool[0].freeMs < freeMs ? pool[0] : fresh;
    };

    return (host, sentMs, large) => {
        const now = line(host, sentMs);
        if (!now) return null;
        if (now.noLink) return turnedDown(random);
        if (now.refused)
            return { outcome: "refused", elapsedMs: host.roundTripMs };
        if (now.nearbyMs)
            return {
                outcome: "answered",
                elapsedMs: now.nearbyMs + BROWSER_MS,
            };
        const { delayMs = 0 } = now;
        const waitMs = retransmission(host.roundTripMs, host) + delayMs;
        if (host.page in REFUSAL_TRIPS) {
            let atMs = exchange(
                host,
                sentMs,
                SYN_WAIT_MS + delayMs,
                sentMs + DEAD_MS,
            );
            for (let trip = 1; trip < REFUSAL_TRIPS[host.page]; trip++)
                atMs = exchange(host, atMs, waitMs, sentMs + DEAD_MS);
            if (
                host.page === "closed port" &&
                retransmission === RETRANSMISSION.windows
            )
                atMs = exchange(
                    host,
                    atMs + WINDOWS_REPEATS_MS + random.between(0, 30),
                    SYN_WAIT_MS,
                    sentMs + DEAD_MS,
                );
            return {
                outcome: "refused",
                elapsedMs: atMs - sentMs + BROWSER_MS,
            };
        }
        const overTcpMs =
            now.noUdpSinceMs + QUIC_FALLBACK_MS + 4 * host.roundTripMs;
        if (host.http2 && sentMs < overTcpMs)
            return {
                outcome: "answered",
                elapsedMs: overTcpMs - sentMs + BROWSER_MS,
            };
        const connection = connect(host, sentMs, waitMs, SYN_WAIT_MS + delayMs);
        if (now.deadShare) connection.dead ??= random() < now.deadShare;
        if (now.freezeAfter)
            connection.dead =
                (connection.filtered = (connection.filtered ?? 0) + 1) >
                now.freezeAfter;
        const shared = connection.served++ > 0 && host.http2;
        // In HTTP/2, a small request waits only behind a lost one.
        if (
            !shared ||
            large ||
            connection.freeMs <= sentMs + host.roundTripMs + delayMs
        ) {
            const startMs = shared
                ? sentMs
                : Math.max(sentMs, connection.freeMs);
            connection.freeMs = exchange(
                host,
                startMs,
                waitMs,
                sentMs + DEAD_MS,
                large,
            );
            // A connection dies with the address that it was opened from.
            if (
                connection.dead ||
                (connection.freeMs < Infinity &&
                    line(host, connection.freeMs - 1)?.address !==
                        connection.address)
            )
                connection.freeMs = Infinity;
            connection.closedMs =
                connection.freeMs < Infinity
                    ? connection.freeMs + host.idleMs
                    : sentMs + (shared ? DEAD_MS : 0);
        }
        // An answer that took some thought can still meet a cut.
        let answerMs = connection.freeMs + thinkingMs(host, random);
        for (
            let retryMs = waitMs;
            answerMs < sentMs + DEAD_MS && line(host, answerMs)?.cut;
            retryMs *= 2
        )
            answerMs += retryMs;
        // A change of interfaces breaks off the request, and closes its connection.
        const { changeMs = Infinity } = now;
        connection.closedMs = Math.min(connection.closedMs, changeMs);
        if (changeMs < answerMs)
            return {
                outcome: "refused",
                elapsedMs: changeMs - sentMs + BROWSER_MS,
            };
        return {
            outcome: host.page === "resource policy" ? "refused" : "answered",
            elapsedMs: answerMs - sentMs + BROWSER_MS,
        };
    };
}

/** Gives a packet link's host what a target needs. */
export const asTarget = (host) => ({
    ...host,
    id: urlOf(host),
    url: urlOf(host),
});
