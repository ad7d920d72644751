// Chromium closes every connection whenever one of the device's interfaces changes.
// Each host's next probe then pays for a handshake, so all are late together as in a
// burst. But a queue delays all hosts alike, and a handshake each by its own distance.
import { CONFIG } from "../../model/config";
import { mean, median } from "../../model/figures/statistics";
import type { HostState } from "../state/host-state";
import { MOST_TRIPS, usualMs } from "./baseline";
import { isAnswered, sentBetween, type Reading } from "./reading";
import type { Stream } from "./stream";

/** A moment at which all connections were closed. */
export interface Renewal {
    readonly timeMs: number;
    /** Requests in flight failed with it, which a router that forgets connections cannot bring about so quickly. */
    readonly aborted: boolean;
}

/** A request on a new connection takes at least this many round trips, and a lookup at most this long. */
const HANDSHAKE = { leastTrips: 2.2, lookupMs: 80, leastMs: 10 };
/** This share of the hosts must have paid for one, and at least this many. */
const HOSTS = { share: 0.8, least: 4 };
/** Hosts whose distances differ by less cannot show that the delay follows the distance. */
const DISTANCE_MS = 30;
/** The requests in flight fail within this of the first handshake's start, or within two probes. */
const ABORT_MS = 250;
const KEPT_MS = 180_000;

const usualOf = ({ learner }: HostState): number =>
    usualMs(learner) ?? Infinity;

function paid({ probe }: Reading, host: HostState): boolean {
    const typicalMs = usualOf(host);
    return (
        probe.outcome === "answered" &&
        !probe.setUp &&
        probe.elapsedMs >=
            Math.max(
                HANDSHAKE.leastTrips * typicalMs,
                typicalMs + HANDSHAKE.leastMs,
            ) &&
        probe.elapsedMs <= MOST_TRIPS * typicalMs + HANDSHAKE.lookupMs
    );
}

/** Looks through the probes whose hosts have all had their next turn, and marks those that met a renewal. */
export function noteRenewals(stream: Stream): void {
    const { line, nowMs, intervalMs, timeoutMs } = stream;
    const untilMs =
        nowMs -
        2 * intervalMs -
        Math.max(
            timeoutMs,
            MOST_TRIPS *
                (median(
                    stream.hosts.flatMap(
                        ({ learner }) => usualMs(learner) ?? [],
                    ),
                ) ?? 0),
        );
    const byId = new Map(stream.hosts.map((host) => [host.target.id, host]));
    for (const reading of sentBetween(
        stream.readings,
        line.renewalsUntilMs,
        untilMs,
    )) {
        const host = byId.get(reading.probe.hostId);
        if (
            !host ||
            reading.renewed ||
            reading.rating === "excused" ||
            !paid(reading, host)
        )
            continue;
        const renewal = renewalAt(reading.probe.sentMs, stream);
        if (renewal) line.renewals.push(renewal);
    }
    line.renewalsUntilMs = Math.max(line.renewalsUntilMs, untilMs);
    line.renewals = line.renewals.filter(
        ({ timeMs }) => timeMs > nowMs - KEPT_MS,
    );
}

function renewalAt(
    timeMs: number,
    { hosts, readings, stepMs, timeoutMs }: Stream,
): Renewal | null {
    const renewed: { reading: Reading; typicalMs: number }[] = [];
    let missesLeft = Math.min(
        (1 - HOSTS.share) * hosts.length,
        hosts.length - HOSTS.least,
    );
    for (const host of hosts) {
        // One that a later change has broken off left its handshake to the next.
        const reading = sentBetween(host.readings, timeMs)
            .slice(0, 2)
            .find(({ probe }) => probe.outcome !== "refused");
        if (reading && !reading.renewed && paid(reading, host))
            renewed.push({ reading, typicalMs: usualOf(host) });
        else if (--missesLeft < 0) return null;
    }
    if (renewed.length < HOSTS.least) return null;
    const aborted = sentBetween(
        readings,
        timeMs - MOST_TRIPS * timeoutMs,
        timeMs + ABORT_MS,
    ).filter(
        ({ probe }) =>
            probe.outcome === "refused" &&
            Math.abs(probe.sentMs + probe.elapsedMs - timeMs) <
                Math.max(ABORT_MS, 2 * stepMs) &&
            hosts.some(
                (host) =>
                    host.target.id === probe.hostId &&
                    host.readings.slice(-CONFIG.downStreak).some(isAnswered),
            ),
    );
    if (aborted.length === 0 && !followsDistance(renewed)) return null;
    for (const reading of [...aborted, ...renewed.map((one) => one.reading)])
        reading.renewed = true;
    return { timeMs, aborted: aborted.length > 0 };
}

/** Whether the farther half of the hosts was later than the nearer half by more than they lie apart. */
function followsDistance(
    renewed: readonly { reading: Reading; typicalMs: number }[],
): boolean {
    const sorted = renewed.toSorted((a, b) => a.typicalMs - b.typicalMs);
    const gapMs = (of: (one: (typeof sorted)[number]) => number): number => {
        const valuesMs = sorted.map(of);
        const half = valuesMs.length >> 1;
        return (
            (mean(valuesMs.slice(-half)) ?? 0) -
            (mean(valuesMs.slice(0, half)) ?? 0)
        );
    };
    const apartMs = gapMs(({ typicalMs }) => typicalMs);
    return (
        apartMs >= DISTANCE_MS &&
        gapMs(({ reading, typicalMs }) => reading.probe.elapsedMs - typicalMs) >
            apartMs
    );
}
