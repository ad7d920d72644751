// When a slowdown ends, every host gains the same time, and they stay as far apart as
// they were. When someone nearby answers in their place, the distances themselves go.
import { QUARTILES } from "../../model/figures/statistics";
import { isWitness } from "../../model/target";
import { leastOf, quantileOf } from "../figures";
import type { HostState } from "../types";
import { usualMs } from "./baseline";

/** A far host lies this much behind the nearest, and by this share of it, since a slow line is a noisy one. It must have lost most of that. */
const APART = { ms: 25, ofNearest: 0.2, shrunkTo: 0.25 };
/** This share of them must take part, and at least this many. A few may be let through. */
const HOSTS = { share: 0.85, least: 3 };
/** They must answer in under this share of the nearest's usual time, or as soon as a device at home does. */
const NEARER = { share: 0.5, homeMs: 10 };

/** A proxy is in the home or at the provider. Later answers are a dip in a line that swings. */
const NEARBY_MS = 150;

interface Distance {
    readonly usualMs: number;
    readonly latestMs: number;
}

/** The far ones among hosts that all answer from one near place. Null if they do not. */
export function answeredInPlaceOf<T extends Distance>(
    hosts: readonly T[],
    all: readonly HostState[],
): T[] | null {
    const nearestMs = leastOf(hosts, ({ usualMs }) => usualMs);
    const farMs = nearestMs + Math.max(APART.ms, APART.ofNearest * nearestMs);
    const far = hosts.filter(({ usualMs }) => usualMs >= farMs);
    const placeMs = quantileOf(far, QUARTILES.lower, (one) => one.latestMs);
    const collapsed = far.filter(
        ({ usualMs, latestMs }) =>
            latestMs < NEARER.share * usualMs &&
            latestMs - placeMs < APART.shrunkTo * (usualMs - nearestMs),
    );
    // The control: hosts that merely get better come little nearer than the nearest was, and stay beyond the router.
    const witnesses = all.filter(({ target }) => isWitness(target));
    const homeMs = leastOf(witnesses, (host) => usualMs(host) ?? Infinity);
    const nearer =
        placeMs < Math.min(NEARER.share * nearestMs, nearestMs - APART.ms) ||
        placeMs <= Math.min(homeMs, NEARER.homeMs);
    return hosts.length >= HOSTS.least &&
        nearer &&
        placeMs < NEARBY_MS &&
        collapsed.length >= Math.max(2, HOSTS.share * far.length)
        ? collapsed
        : null;
}
