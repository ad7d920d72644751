// Whether a new public address is another network, with baselines of its own, or the
// same line. Learning afresh on the same line would make any lasting slowdown normal.
import { areRelated } from "../../model/network";
import { HOUR_MS } from "../../model/span";
import type { PendingChange } from "./app-state";

/** An address that changes again this soon, with no drop and no step in latency, is one of several uplinks or of a carrier's pool. */
export const POOL_MS = HOUR_MS;
/** A step in the line's delay is at least this much, and this share of the larger of the two. */
export const STEP = { ms: 30, share: 0.5 };
/** From this delay on, the line was already slow. */
const SLOW_MS = 60;
const IPV6_GROUPS = 8;

type Change = PendingChange & {
    readonly afterMs: number | null;
    /** Null unless both providers are known. */
    readonly sameProvider: boolean | null;
    /** The router that used to answer no longer does. */
    readonly routerGone: boolean;
};

function hasStep({ beforeMs, afterMs }: Change): boolean {
    if (beforeMs === null || afterMs === null) return false;
    return (
        Math.abs(afterMs - beforeMs) >
        Math.max(STEP.ms, STEP.share * Math.max(beforeMs, afterMs))
    );
}

/** The /64 of an IPv6 address. An IPv4 address stays whole. */
function subnetOf(address: string): string {
    const missing = ":0".repeat(IPV6_GROUPS + 1 - address.split(":").length);
    return address
        .replace("::", `${missing}:`)
        .split(":", IPV6_GROUPS / 2)
        .join();
}

export const isQuietChange = (change: Change): boolean =>
    !change.broken && !hasStep(change);

/** `pool` holds the addresses among which this line has lately alternated. */
export function isSameNetwork(
    change: Change,
    pool: readonly string[],
): boolean {
    const { from, to, broken, beforeMs, afterMs, sameProvider } = change;
    // A device draws a new temporary address in its /64 every few hours.
    if (subnetOf(from.address) === subnetOf(to.address)) return true;
    if (change.routerGone && broken) return false;
    if (pool.some((address) => areRelated(address, to.address)) && !broken)
        return true;
    if (sameProvider === false) return false;
    const related = sameProvider ?? areRelated(from.address, to.address);
    // No line changes its address and its latency without a drop. A VPN does.
    if (hasStep(change)) return broken && related;
    const stillSlow = afterMs !== null && (beforeMs ?? 0) >= SLOW_MS;
    // One line can have an address of each family.
    const otherFamily =
        !broken && from.address.includes(":") !== to.address.includes(":");
    return related || stillSlow || otherFamily;
}
