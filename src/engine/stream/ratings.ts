import { hits } from "../../model/fault";
import type { Span } from "../../model/span";
import { isInternet } from "../../model/target";
import type { HostState, Rating, Reading, Stream } from "../types";
import { fitsHandshake, lateMarginMs, MOST_TRIPS, tripMs } from "./baseline";
import { indexAt, isAnswered, takenMs } from "./reading";
import { disturbedBy, MAX_RECOVERY_MS } from "./recovery";
import { WAIT_MS } from "./retransmissions";

/** Long enough for a first baseline, a late answer or a drop to change a rating. */
const REVIEW_MS = 30_000;
/** A lookup that was lost is repeated after about this long, and later at most this seldom. */
const LOOKUP_RETRY_MS = 1000;
const LOOKUP_LAG_MS = 5000;
/** When UDP stops, the browser has gone over to TCP by then. */
const FALLBACK_MS = 15_000;
/** Servers commonly close a connection after 100 requests. */
const RECONNECT_EVERY = 80;

/** How closely a delay must match Linux's or Windows' wait before a packet is sent again. */
const WAIT_FIT_MS = 20;
/** Without a baseline, a probe is missing once it has taken this much more than the first replies, or twice as long. */
const FIRST_MARGIN_MS = 100;

/** Compares each host's recent probes with its baseline. */
export function rateReadings(stream: Stream): void {
    for (const host of stream.allHosts) rateHost(host, stream);
}

function rateHost(host: HostState, stream: Stream): void {
    const { line, standing, nowMs } = stream;
    const { readings, baseline, target } = host;
    const [far, typicalMs] = [isInternet(target), tripMs(host)];
    // Its baseline has absorbed this delay.
    const standingMs = standing.local || far ? standing.delayMs : 0;
    // A few replies can make a host seem steadier than the line that it is behind.
    const lineMs = far ? stream.spreadMs : 0;
    const spreadMs = Math.max(baseline?.spreadMs ?? 0, lineMs);
    const marginMs = baseline
        ? lateMarginMs({ ...baseline, spreadMs })
        : Math.max(FIRST_MARGIN_MS, typicalMs);
    const disturbed = line.drops
        .concat(line.recoveries.filter((one) => hits(one, target)))
        .map((drop) => disturbedBy(drop, host, nowMs));
    const blockages = line.blockages.map(({ finding, startMs, sparedMs }) => {
        const udpMs = finding === "udp" ? startMs + FALLBACK_MS : Infinity;
        return { startMs, endMs: sparedMs.get(host) ?? udpMs };
    });
    const { slow, spell } = line.names;
    // A slow resolver holds a probe up for about as long as a lookup and a handshake take.
    const fitsLookup = (ms: number): boolean =>
        !slow ||
        (ms > 2 * typicalMs + slow.lookupMs / 2 &&
            ms < 2 * slow.lookupMs + MOST_TRIPS * typicalMs);
    const isExcused = (one: Reading, ms: number): boolean =>
        one.renewed ||
        disturbed.some(
            (span) => one.sentMs + ms > span.startMs && one.sentMs < span.endMs,
        ) ||
        (far && blockages.some((blockage) => isHeldUp(one, blockage))) ||
        (far && !!spell && fitsLookup(ms) && isHeldUp(one, spell));

    const reviewMs = REVIEW_MS + (disturbed.length > 0 ? MAX_RECOVERY_MS : 0);
    const recent = indexAt(readings, nowMs - reviewMs);
    const from = Math.max(0, Math.min(recent, readings.length - 2));
    for (let index = from; index < readings.length; index++) {
        const reading = readings[index] as Reading;
        const ms = takenMs(reading, nowMs);
        reading.excessMs = ms - typicalMs + standingMs;
        reading.rating = isExcused(reading, ms)
            ? "excused"
            : ratingOf(reading, host, reading.excessMs > marginMs);
        reading.resent =
            reading.rating === "late" &&
            Math.abs(reading.excessMs - typicalMs - WAIT_MS.linux) <
                WAIT_FIT_MS;
        if (isReconnection(host, index)) reading.rating = "reconnected";
    }
}

/** Whether it may have met what a check has found. The check starts only once such probes have failed. */
const isHeldUp = (reading: Reading, { startMs, endMs }: Span): boolean =>
    (!isAnswered(reading) || reading.elapsedMs > LOOKUP_RETRY_MS) &&
    reading.sentMs > startMs - LOOKUP_LAG_MS &&
    reading.sentMs < endMs + LOOKUP_LAG_MS;

function ratingOf(reading: Reading, host: HostState, behind: boolean): Rating {
    if (reading.outcome === "refused") return "refused";
    if (!isAnswered(reading)) return behind ? "missing" : "unjudged";
    if (!host.baseline || reading.setUp || reading.otherPath) return "unjudged";
    return behind ? "late" : "on-time";
}

/** Hosts that were opened together close together, and must not look like a burst or like loss. */
function isReconnection(host: HostState, index: number): boolean {
    const reading = host.readings[index] as Reading;
    const { rating, elapsedMs, excessMs, resent } = reading;
    // At some distances a retransmission takes just as long.
    const ambiguous =
        resent || Math.abs(excessMs - WAIT_MS.windows) < WAIT_FIT_MS;
    if (rating !== "late" || ambiguous || !fitsHandshake(host, elapsedMs))
        return false;
    return !host.readings
        .slice(Math.max(0, index - RECONNECT_EVERY), index)
        .some((one) => one.rating === "reconnected");
}
