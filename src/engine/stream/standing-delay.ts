// People open the page when the trouble has begun, and the baselines then learn
// the trouble. Some of it shows all the same, because no sound line looks like it.
import { isDetected, isWitness } from "../../model/target";
import { countOf, leastOf } from "../figures";
import type { HostState, StandingDelay } from "../types";
import { tripMs } from "./baseline";
import { isWatched } from "./reading";

export const NO_STANDING_DELAY: StandingDelay = { delayMs: 0, local: false };

/** Less could be a slow web page together with a distant provider. */
const MIN_LOCAL_MS = 150;
/** From the router to a near host, on any line but a satellite's. */
const ACCESS_MS = 80;
/** Near hosts bunch together: this many lie within this time of the nearest. */
const BUNCH = { hosts: 3, withinMs: 40 };
/** A geostationary satellite's least round trip, and a time beyond any, with room to spare. */
export const SATELLITE_MS = 480;
const IMPLAUSIBLE_MS = 1000;

export function findStandingDelay(hosts: readonly HostState[]): StandingDelay {
    const timed = hosts.filter(
        (host) => host.baseline && host.refusals !== "life",
    );
    const internet = timed.filter(isWatched);
    if (internet.length < BUNCH.hosts) return NO_STANDING_DELAY;
    const nearestMs = leastOf(internet, tripMs);
    // By satellite, a router that the search found no nearer than the internet may be someone else's, across a VPN.
    const bySatellite = nearestMs >= SATELLITE_MS && nearestMs < IMPLAUSIBLE_MS;
    const isElsewhere = (host: HostState): boolean =>
        bySatellite && isDetected(host.target) && tripMs(host) >= nearestMs;
    const witnesses = timed.filter(
        (host) => isWitness(host.target) && !isElsewhere(host),
    );
    // One quick reply from anywhere disproves it, even before there is a baseline.
    const firstsMs = hosts.flatMap(({ target, baseline, blockMs }) =>
        !baseline && target.role !== "lan" ? blockMs : [],
    );
    const delayMs = Math.min(
        nearestMs,
        leastOf(witnesses, tripMs),
        ...firstsMs,
    );
    // With a single witness, the bunch must vouch for the hosts being near.
    const near = countOf(
        internet,
        (host) => tripMs(host) < nearestMs + BUNCH.withinMs,
    );
    const vouched = witnesses.length >= (near >= BUNCH.hosts ? 1 : 2);
    if (vouched && delayMs >= MIN_LOCAL_MS && nearestMs <= delayMs + ACCESS_MS)
        return { delayMs, local: true };
    if (nearestMs < IMPLAUSIBLE_MS) return NO_STANDING_DELAY;
    return { delayMs: nearestMs, local: false };
}
