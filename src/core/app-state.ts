import type { Timing } from "./config";
import { nextHealth, UNKNOWN_HEALTH, type Health } from "./health";
import { createHost, recordSample, type HostState } from "./host-state";
import { newest, replaceAll } from "./ring-buffer";
import type { Round, TimedSample } from "./sample";
import { DETECTED_GATEWAY, isInternet, type Target } from "./target";

/** What to probe, and how often. */
export interface Plan extends Timing {
    readonly targets: readonly Target[];
}

/** Plain data throughout, so that one tab can hand it to another. */
export interface AppState {
    timing: Timing;
    hosts: HostState[];
    health: Health;
    paused: boolean;
    /** Why history is not being saved, if it is not. */
    storageFault: string | null;
}

export function createState(plan: Plan): AppState {
    const state: AppState = {
        timing: plan,
        hosts: [],
        health: UNKNOWN_HEALTH,
        paused: false,
        storageFault: null,
    };
    applyPlan(state, plan);
    return state;
}

/** Hosts that stay in the plan keep their samples. */
export function applyPlan(state: AppState, plan: Plan): void {
    const known = new Map(state.hosts.map((host) => [host.target.id, host]));
    state.timing = { intervalMs: plan.intervalMs, timeoutMs: plan.timeoutMs };
    state.hosts = plan.targets.map((target) => {
        const host = known.get(target.id);
        if (!host) return createHost(target);
        // The plan does not know the detected gateway's address.
        host.target = { ...target, url: host.target.url };
        return host;
    });
}

export function setGatewayUrl(state: AppState, url: string): void {
    const host = state.hosts.find(
        ({ target }) => target.id === DETECTED_GATEWAY.id,
    );
    if (host) host.target = { ...host.target, url };
}

export function setPaused(state: AppState, paused: boolean): void {
    if (state.paused === paused) return;
    state.paused = paused;
    for (const host of state.hosts) host.current = null;
}

/** Puts stored samples in front of those that were taken since the page opened. */
export function restoreSamples(
    state: AppState,
    stored: ReadonlyMap<string, readonly TimedSample[]>,
): void {
    for (const { target, samples } of state.hosts) {
        const taken = newest(samples, samples.capacity);
        const firstMs = taken[0]?.timeMs ?? Infinity;
        const earlier =
            stored.get(target.id)?.filter(({ timeMs }) => timeMs < firstMs) ??
            [];
        replaceAll(samples, [...earlier, ...taken]);
    }
}

export function clearSamples(state: AppState): void {
    for (const { samples } of state.hosts) replaceAll(samples, []);
}

export function internetHosts(state: AppState): HostState[] {
    return state.hosts.filter(({ target }) => isInternet(target));
}

export function applyRound(state: AppState, round: Round): void {
    const { timeMs, intervalMs, samples } = round;
    for (const host of state.hosts) {
        const sample = samples.get(host.target.id);
        if (sample) recordSample(host, { timeMs, intervalMs, ...sample });
    }
    const internet = internetHosts(state).map(({ target }) =>
        samples.get(target.id),
    );
    state.health = nextHealth(state.health, internet);
}
