// Chromium closes every connection whenever one of the device's interfaces changes.
// Each host's next probe then pays for a handshake, so all are late together as in a
// burst. But a queue delays all hosts alike, and a handshake each by its own distance.
import { median } from "../../model/figures/statistics";
import { countOf, sumOf } from "../figures";
import type { Reading, Renewal, Stream } from "../types";
import { fitsHandshake, MOST_TRIPS, tripMs, usualMs } from "./baseline";
import {
    isAlive,
    isAnswered,
    isBehind,
    isRefused,
    sentBetween,
} from "./reading";

/** A request on a new connection takes at least this many round trips. */
const HANDSHAKE = { leastTrips: 2.2, leastMs: 10 };
/** The change also empties the browser's cache of names. A lookup is quick if the resolver still knows the name. */
const LOOKUP_MS = { quick: 80, most: 700 };
/** This share of the hosts must have paid for one, and at least this many. */
const HOSTS = { share: 0.8, least: 4 };
/** Hosts whose distances differ by less cannot show that the delay follows the distance. Slow lookups blur that. */
const DISTANCE_MS = { quick: 30, blurred: 100 };
/** The requests in flight fail within this of the first handshake's start, or within two probes. */
const ABORT_MS = 250;
const KEPT_MS = 180_000;
/** While connections keep being renewed, a burst is no queue if this share of its answers fits their own hosts' handshakes. */
const HANDSHAKE_SHARE = 0.8;

function paid(reading: Reading, lookupMs = LOOKUP_MS.most): boolean {
    const typicalMs = usualMs(reading.host) ?? Infinity;
    return (
        isAnswered(reading) &&
        !reading.setUp &&
        reading.elapsedMs >= HANDSHAKE.leastTrips * typicalMs &&
        reading.elapsedMs >= typicalMs + HANDSHAKE.leastMs &&
        reading.elapsedMs <= MOST_TRIPS * typicalMs + lookupMs
    );
}

/** Looks through the probes whose hosts have all had their next turn, and marks those that met a renewal. */
export function noteRenewals(stream: Stream): void {
    const { line, hosts, readings, nowMs, intervalMs, timeoutMs } = stream;
    const typicalMs = median(hosts.flatMap((host) => usualMs(host) ?? [])) ?? 0;
    const untilMs =
        nowMs - 2 * intervalMs - Math.max(timeoutMs, MOST_TRIPS * typicalMs);
    for (const one of sentBetween(readings, line.renewalsUntilMs, untilMs)) {
        if (one.renewed || one.rating === "excused") continue;
        const renewal = paid(one) && renewalAt(one.sentMs, stream);
        if (renewal) line.renewals.push(renewal);
    }
    line.renewalsUntilMs = Math.max(line.renewalsUntilMs, untilMs);
    line.renewals = line.renewals.filter((one) => one.timeMs > nowMs - KEPT_MS);
}

function renewalAt(timeMs: number, stream: Stream): Renewal | null {
    const { hosts, readings, stepMs, timeoutMs } = stream;
    const needed = Math.max(HOSTS.share * hosts.length, HOSTS.least);
    const renewed: Reading[] = [];
    let missesLeft = hosts.length - needed;
    for (const host of hosts) {
        // One that a later change has broken off left its handshake to the next.
        const next = sentBetween(host.readings, timeMs).slice(0, 2);
        const reading = next.find((one) => !isRefused(one));
        if (reading && !reading.renewed && paid(reading)) renewed.push(reading);
        else if (--missesLeft < 0) return null;
    }
    // The times of a lasting queue can fit too.
    const sudden = countOf(renewed, isSudden) >= HOSTS.share * renewed.length;
    if (renewed.length < needed || !sudden) return null;

    const withinMs = Math.max(ABORT_MS, 2 * stepMs);
    const fromMs = timeMs - MOST_TRIPS * timeoutMs;
    const aborted = sentBetween(readings, fromMs, timeMs + ABORT_MS)
        .filter((one) => isRefused(one) && isAlive(one.host))
        .filter(
            (one) => Math.abs(one.sentMs + one.elapsedMs - timeMs) < withinMs,
        );
    const quick =
        countOf(renewed, (one) => paid(one, LOOKUP_MS.quick)) >= needed;
    const apartMs = DISTANCE_MS[quick ? "quick" : "blurred"];
    if (aborted.length === 0 && !followsDistance(renewed, apartMs)) return null;
    for (const reading of [...aborted, ...renewed]) reading.renewed = true;
    return { timeMs, aborted: aborted.length > 0 };
}

/** Whether its host was prompt the time before, or late only by an earlier renewal. */
function isSudden(reading: Reading): boolean {
    const { readings } = reading.host;
    const before = readings[readings.lastIndexOf(reading) - 1];
    return !!before && (before.renewed || !isBehind(before));
}

/** Whether the farther half of the hosts was later than the nearer half by more than they lie apart. */
function followsDistance(renewed: Reading[], leastApartMs: number): boolean {
    const sorted = renewed.toSorted((a, b) => tripMs(a.host) - tripMs(b.host));
    const half = sorted.length >> 1;
    const gapMs = (of: (one: Reading) => number): number =>
        (sumOf(sorted.slice(-half), of) - sumOf(sorted.slice(0, half), of)) /
        half;
    const apartMs = gapMs(({ host }) => tripMs(host));
    const laterMs = gapMs(({ elapsedMs }) => elapsedMs) - apartMs;
    return apartMs >= leastApartMs && laterMs > apartMs;
}

/** Whether most of these late answers took just as long as a new connection does. */
export const areHandshakes = (late: readonly Reading[]): boolean =>
    countOf(late, ({ host, elapsedMs }) => fitsHandshake(host, elapsedMs)) >
    HANDSHAKE_SHARE * late.length;
