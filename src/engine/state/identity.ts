// Which network the device is on.
import { NEW_NETWORK_MS } from "../../model/incident";
import type { LoadTest } from "../../model/load-test";
import type { Measurement } from "../../model/measurement";
import {
    areRelated,
    type Network,
    type Provider,
    rootOf,
    UNKNOWN_NETWORK,
} from "../../model/network";
import { isAnswered } from "../stream/reading";
import type { LineState } from "../types";
import { type AppState, type Identity, wallTime } from "./app-state";

/** The router's search has ended by then. Without an address for this long, the router must tell. */
const WAIT_MS = { router: 6000, provider: 6000, address: 15_000 };
const KEPT = { networks: 50, addresses: 24, tests: 10 };
const SEEN_EVERY_MS = 60_000;

/** Undefined until it has been asked for. */
export function providerOf(
    { providers, networks }: Identity,
    address: string,
): Provider | null | undefined {
    const owners = networks.filter((one) => one.addresses.includes(address));
    const named = owners.find(({ provider }) => provider);
    return named?.provider ?? providers.get(address);
}

/** The address whose provider should be looked up. */
export function unknownAddress(state: AppState): string | null {
    const address = state.publicAddress?.address;
    if (!address || !state.plan.providerUrl) return null;
    return providerOf(state.identity, address) === undefined ? address : null;
}

export const awaitsProvider = (state: AppState, nowMs: number): boolean =>
    unknownAddress(state) !== null &&
    nowMs - state.identity.addressSinceMs < WAIT_MS.provider;

export function noteProvider(
    { identity }: AppState,
    { address, provider }: Measurement & { type: "provider" },
): void {
    identity.providers.set(address, provider);
    const owner = identity.networks.find(
        (network) => !network.provider && network.addresses.includes(address),
    );
    if (owner && provider) editNetwork(identity, owner.id, { provider });
}

export function editNetwork(
    identity: Identity,
    id: string,
    changes: Partial<Network>,
): void {
    identity.networks = identity.networks.map((network) =>
        network.id === id ? { ...network, ...changes } : network,
    );
}

const routerOf = ({ hosts }: AppState): string | undefined =>
    hosts.find(
        (host) =>
            host.target.role === "gateway" && host.readings.some(isAnswered),
    )?.target.url;

export function followIdentity(
    state: AppState,
    line: LineState,
    nowMs: number,
): void {
    const { identity, networks: memory, plan, hosts } = state;
    const address = memory.address ?? null;
    const seenMs = Math.round(wallTime(state, nowMs));
    const current = identity.networks.find(
        ({ id }) => id === identity.currentId,
    );
    if (state.addressChange || awaitsProvider(state, nowMs)) return;
    // An address that has changed on the same network is simply one more of its addresses.
    if (current && (identity.address !== null || address === null)) {
        if (
            address !== identity.address ||
            Math.abs(seenMs - current.seenMs) >= SEEN_EVERY_MS
        )
            enter(state, current, seenMs);
        return;
    }

    const router = routerOf(state);
    const sinceMs = nowMs - Math.max(line.sinceMs, memory.leftMs);
    const exact = identity.networks.find(
        ({ addresses }) => address && addresses.includes(address),
    );
    const awaitsRouter =
        !router &&
        sinceMs < WAIT_MS.router &&
        hosts.some(({ target }) => target.role === "gateway");
    if (
        !exact &&
        (awaitsRouter ||
            (!address && plan.addressUrl && sinceMs < WAIT_MS.address))
    )
        return;

    const behindRouter = identity.networks.filter(
        (network) => !router || !network.router || network.router === router,
    );
    let found =
        exact ??
        behindRouter.find(
            (network) => !address || isItsAddress(state, network, address),
        );
    if (!address && !line.readings.some(isAnswered)) {
        // Many routers have the same address. In an outage, only a short absence says that this is the same place.
        if (!found || Math.abs(seenMs - found.seenMs) > NEW_NETWORK_MS) return;
    }
    found ??= { id: `network-${seenMs}`, addresses: [], seenMs, tests: [] };
    enter(state, found, seenMs);
    for (const logged of state.log)
        if (!logged.sealed && logged.incident.network === UNKNOWN_NETWORK)
            logged.incident = { ...logged.incident, network: found.id };
}

function isItsAddress(
    { identity, networks: memory }: AppState,
    network: Network,
    address: string,
): boolean {
    if (network.id === memory.leftId) return false;
    if (network.addresses.length === 0) return true;
    const provider = providerOf(identity, address);
    return provider && network.provider
        ? provider.asn === network.provider.asn
        : network.addresses.some((known) => areRelated(known, address));
}

function enter(state: AppState, network: Network, seenMs: number): void {
    const { identity } = state;
    const address = state.networks.address ?? null;
    const entered = {
        ...network,
        seenMs,
        router: routerOf(state) ?? network.router,
        provider:
            network.provider ??
            ((address && providerOf(identity, address)) || undefined),
        addresses: [
            ...new Set([...(address ? [address] : []), ...network.addresses]),
        ].slice(0, KEPT.addresses),
    };
    const others = identity.networks.filter(({ id }) => id !== network.id);
    // Those that the user has put something into stay.
    const surplus = others
        .filter((other) => !isUsers(other, others))
        .slice(KEPT.networks);
    identity.networks = [
        entered,
        ...others.filter((other) => !surplus.includes(other)),
    ];
    identity.currentId = network.id;
    identity.address = address;
}

export const isUsers = (
    { id, name, plan, mergedInto }: Network,
    all: readonly Network[],
): boolean =>
    !!(name ?? plan ?? mergedInto) ||
    all.some((other) => other.mergedInto === id);

/** Keeps the latest results with the network, so that they are at hand after a reload. */
export function noteLoadTest({ identity }: AppState, test: LoadTest): void {
    const network = rootOf(identity.networks, test.network);
    if (network && test.result)
        editNetwork(identity, network.id, {
            tests: [
                ...network.tests.filter(({ id }) => id !== test.id),
                test,
            ].slice(-KEPT.tests),
        });
}

export function replaceTests(
    state: AppState,
    tests: readonly LoadTest[],
): void {
    const latest = (test: LoadTest): LoadTest =>
        tests.find(({ id }) => id === test.id) ?? test;
    state.loadTests = state.loadTests.map(latest);
    state.identity.networks = state.identity.networks.map((network) => ({
        ...network,
        tests: network.tests.map(latest),
    }));
}

export function mergeNetwork(
    identity: Identity,
    { id, intoId }: Measurement & { type: "merge-network" },
): void {
    const into = rootOf(identity.networks, intoId ?? undefined);
    if (into?.id === id) return;
    const merged = identity.networks.find((network) => network.id === id);
    editNetwork(identity, id, { mergedInto: into?.id });
    if (into && merged)
        editNetwork(identity, into.id, {
            name: into.name ?? merged.name,
            plan: into.plan ?? merged.plan,
        });
}
