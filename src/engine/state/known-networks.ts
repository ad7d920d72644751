// Baselines outlast the page, so that one opened during a slowdown can see it.
import { median, quantile } from "../../model/figures/statistics";
import { NEW_NETWORK_MS } from "../../model/incident";
import type { KnownNetwork } from "../../model/network";
import { DAY_MS } from "../../model/span";
import { isInternet, isWitness } from "../../model/target";
import { countOf } from "../figures";
import { hiddenDelayMs, lateMarginMs } from "../stream/baseline";
import { answeredInPlaceOf } from "../stream/distances";
import { type HostState, Learned } from "../types";
import type { AppState, NetworkMemory } from "./app-state";

/** Routes change, so older baselines would show slowdowns that are none. */
const KEPT_DAYS = 30;
const MAX_NETWORKS = 8;
const SAVE_EVERY_MS = 60_000;
/** Stored baselines replace fresh ones only to show a slowdown of this size. */
const MIN_SHIFT_MS = 30;
/** This share of the hosts must have moved alike: to within these milliseconds and this share of the shift. */
const ALIKE = { hosts: 0.7, ms: 20, ofShift: 0.25 };
const SOUND_SHARE = 0.4;
/** The median of this many replies can confirm a stored baseline, even if one of them was late. */
const CONFIRMING_REPLIES = 3;

/** With `accept`, what is learned next is normal, whatever was before. */
export function relearn(state: AppState, accept: boolean): void {
    const { networks: memory, hosts } = state;
    for (const host of hosts) Object.assign(host, new Learned());
    memory.learnedMs = null;
    memory.recognised = memory.accepted = accept;
    if (accept) {
        const known = knownHere(state);
        memory.known = memory.known.filter((network) => network !== known);
    } else {
        memory.address = undefined;
        memory.namesWorked = false;
    }
}

/** Takes the first public address that is read on a network, or a later one of the same. */
export function placeNetwork(memory: NetworkMemory, address: string): void {
    memory.address = address;
    memory.namesWorked ||= memory.known.some(
        (network) => network.address === address && network.namesWorked,
    );
}

const knownHere = (state: AppState): KnownNetwork | undefined =>
    state.networks.known.find(
        (one) => one.network === state.identity.currentId,
    );

/** Recalls this network's baselines once the first are learned, and saves them from then on. */
export function followNetwork(state: AppState, nowMs: number): void {
    const { networks: memory, hosts } = state;
    const network = state.identity.currentId;
    if (!network) return;
    const { address, accepted, namesWorked } = memory;
    const known = knownHere(state);
    const ageMs = Math.abs(nowMs - (known?.savedMs ?? Infinity));
    // With no address at all, nothing but a short absence says where this is.
    const placed =
        hosts.some(({ target, reached }) => reached && isWitness(target)) ||
        (address && known?.address);
    const usable =
        known &&
        memory.learnedMs === null &&
        !accepted &&
        ageMs < (placed ? KEPT_DAYS * DAY_MS : NEW_NETWORK_MS);
    const reached = hosts.filter((host) => host.reached);
    if (usable) confirm(known, reached);
    const baselines = hosts.flatMap((host) =>
        host.baseline && !hiddenDelayMs(host)
            ? [[host.target.id, host.baseline] as const]
            : [],
    );
    if (baselines.length * 2 <= reached.length) return;
    if (known?.namesWorked && known.address) memory.namesWorked = true;
    if (memory.learnedMs === null) {
        memory.learnedMs = nowMs;
        if (usable) recall(memory, known, hosts, ageMs < NEW_NETWORK_MS);
    } else if (ageMs >= SAVE_EVERY_MS) {
        const here = { network, address, namesWorked, baselines, accepted };
        const others = memory.known
            .filter((other) => other !== known)
            .slice(0, MAX_NETWORKS - 1);
        memory.known = [{ ...here, savedMs: nowMs }, ...others];
    }
}

/** A line that answers as it did need not be learned again, so judging starts within seconds. */
function confirm(known: KnownNetwork, hosts: readonly HostState[]): void {
    const stored = new Map(known.baselines);
    const unchanged = hosts.flatMap((host) => {
        const before = stored.get(host.target.id);
        const latestMs = median(host.blockMs) ?? Infinity;
        return before &&
            Math.abs(latestMs - before.medianMs) < lateMarginMs(before) / 2
            ? { host, before }
            : [];
    });
    const sure = unchanged.filter(
        ({ host }) => host.blockMs.length >= CONFIRMING_REPLIES,
    );
    if (sure.length < ALIKE.hosts * hosts.length) return;
    // A baseline rises slowly, so a small gain is taken at once, or it would use up the margin.
    for (const { host, before } of unchanged)
        host.baseline ??= {
            ...before,
            medianMs: Math.max(before.medianMs, Math.min(...host.blockMs)),
        };
}

/** On the same network, a slowdown moves all hosts alike. Elsewhere, each moves its own way. */
function recall(
    memory: NetworkMemory,
    known: KnownNetwork,
    hosts: readonly HostState[],
    recent: boolean,
): void {
    const stored = new Map(known.baselines);
    const distances = hosts.flatMap(({ target, baseline }) => {
        const before = isInternet(target) && stored.get(target.id);
        return before && baseline
            ? { usualMs: before.medianMs, latestMs: baseline.medianMs }
            : [];
    });
    const shiftsMs = distances.map((one) => one.latestMs - one.usualMs);
    const shiftMs = median(shiftsMs) ?? 0;
    const adopt = (): void => {
        for (const host of hosts) {
            host.baseline = stored.get(host.target.id) ?? host.baseline;
            host.lineDelayMs = stored.has(host.target.id) ? 0 : shiftMs;
        }
    };
    if (answeredInPlaceOf(distances, hosts)) return adopt();
    const shareNear = (ms: number): number => {
        const withinMs = ALIKE.ms + ALIKE.ofShift * Math.abs(ms);
        const near = countOf(shiftsMs, (one) => Math.abs(one - ms) < withinMs);
        return near < 2 ? 0 : near / shiftsMs.length;
    };
    // Where many have gained only the line's delay since minutes ago, the rest have a fault of their own.
    const levelMs = Math.max(0, quantile(shiftsMs, SOUND_SHARE / 2) ?? 0);
    const partly = recent && shareNear(levelMs) >= SOUND_SHARE;
    if (!partly && shareNear(shiftMs) < ALIKE.hosts) return;
    memory.recognised = true;
    memory.accepted = known.accepted;
    if (partly || shiftMs >= MIN_SHIFT_MS) adopt();
}

/** This may be another network. If the device was seen to `move`, it is. */
export function leaveNetwork(state: AppState, move = false): void {
    const { identity, networks } = state;
    relearn(state, false);
    networks.leftMs = state.clock?.nowMs ?? -Infinity;
    networks.leftId = move ? identity.currentId : null;
    identity.currentId = identity.address = null;
}
