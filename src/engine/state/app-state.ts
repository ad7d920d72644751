import type { Timing } from "../../model/config";
import { UNKNOWN_HEALTH, type Health } from "./health";
import { createHost, type HostState } from "./host-state";
import type { AddressChange } from "../../model/address-change";
import type { Alarm } from "../incidents/degraded-period";
import { cutShort, endImpairments } from "../incidents/incident-log";
import type { LogEntry } from "../incidents/incident-state";
import type { CheckPlan } from "../../core/line/check";
import { createMemory, relearn, type NetworkMemory } from "./known-networks";
import type { Line } from "../stream/line-state";
import type { LossTally } from "../detectors/loss";
import { UNKNOWN_NAMES } from "../stream/name-service";
import type { LoadTest } from "../../model/load-test";
import type { PublicAddress } from "./public-address";
import { newest, replaceAll } from "../../core/ring-buffer";
import type { TimedSample } from "../../model/sample";
import { DETECTED_GATEWAY, isInternet, type Target } from "../../model/target";
import type { Diagnosis } from "../blame/diagnosis";

/** What to probe, and how often. */
export interface Plan extends Timing, CheckPlan {
    readonly targets: readonly Target[];
}

/** Plain data throughout, so that one tab can hand it to another. */
export interface AppState {
    timing: Timing;
    checkPlan: CheckPlan;
    hosts: HostState[];
    health: Health;
    /** These two are null until a probe has ended, at the start and after each stop. */
    line: Line | null;
    diagnosis: Diagnosis | null;
    log: LogEntry[];
    alarm: Alarm | null;
    networks: NetworkMemory;
    publicAddress: PublicAddress | null;
    /** Each is replaced, never changed, so that a new object means news. */
    addressChanges: readonly AddressChange[];
    loadTests: readonly LoadTest[];
    /** The live window's evidence of packet loss by round, and what has come since. */
    losses: Map<number, LossTally>;
    newLoss: LossTally | null;
    lastBatchMs: number | null;
    paused: boolean;
    /** The device is too busy to measure all the time. */
    busy: boolean;
    /** Why history is not being saved, if it is not. */
    storageFault: string | null;
}

export function createState(plan: Plan): AppState {
    const state: AppState = {
        timing: plan,
        checkPlan: {},
        hosts: [],
        health: UNKNOWN_HEALTH,
        line: null,
        diagnosis: null,
        log: [],
        alarm: null,
        networks: createMemory(),
        publicAddress: null,
        addressChanges: [],
        loadTests: [],
        losses: new Map(),
        newLoss: null,
        lastBatchMs: null,
        paused: false,
        busy: false,
        storageFault: null,
    };
    applyPlan(state, plan);
    return state;
}

/** Hosts that stay in the plan keep their samples. */
export function applyPlan(state: AppState, plan: Plan): void {
    const known = new Map(state.hosts.map((host) => [host.target.id, host]));
    state.timing = { intervalMs: plan.intervalMs, timeoutMs: plan.timeoutMs };
    const { nameCheckUrl, nameCheckMs, addressUrl } = plan;
    state.checkPlan = { nameCheckUrl, nameCheckMs, addressUrl };
    if (!addressUrl) state.publicAddress = null;
    if (!nameCheckUrl && state.line) state.line.names = UNKNOWN_NAMES;
    state.hosts = plan.targets.map((target) => {
        const host = known.get(target.id);
        if (!host) return createHost(target);
        if (host.target.role !== target.role) host.readings = [];
        // The plan does not know the detected gateway's address.
        host.target = { ...target, url: host.target.url };
        return host;
    });
}

export function setGatewayUrl(state: AppState, url: string): void {
    const host = state.hosts.find(
        ({ target }) => target.id === DETECTED_GATEWAY.id,
    );
    if (!host) return;
    if (host.target.url !== "" && host.target.url !== url)
        relearn(state.networks, state.hosts);
    host.target = { ...host.target, url };
}

export function setPaused(state: AppState, paused: boolean): void {
    if (state.paused === paused) return;
    state.paused = paused;
    state.busy = false;
    for (const host of state.hosts) host.current = null;
    stopDiagnosis(state);
}

export function stopDiagnosis(state: AppState): void {
    state.line = null;
    state.diagnosis = null;
    for (const host of state.hosts) host.readings = [];
    cutShort(state.log);
}

/** The user says that a lasting slowdown is how this line is from now on. */
export function acceptAsNormal(state: AppState): void {
    endImpairments(state.log);
    stopDiagnosis(state);
    relearn(state.networks, state.hosts, true);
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
    stopDiagnosis(state);
    state.log = [];
    state.addressChanges = [];
    state.loadTests = state.loadTests.filter(({ running }) => running);
    state.losses.clear();
    state.networks.known = [];
}

export function internetHosts(state: AppState): HostState[] {
    return state.hosts.filter(({ target }) => isInternet(target));
}
