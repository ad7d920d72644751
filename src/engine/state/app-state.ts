import type { AddressChange } from "../../model/address-change";
import type { CheckUp } from "../../model/check-up";
import type { LossTally } from "../../model/figures/loss-tally";
import { testDuring, type LoadTest } from "../../model/load-test";
import type {
    Check,
    ClockReading,
    Measurement,
    Probe,
} from "../../model/measurement";
import { UNKNOWN_NETWORK, type Remembered } from "../../model/network";
import type { Plan } from "../../model/plan";
import type { RouteChange } from "../../model/route-change";
import type { Round, Sample } from "../../model/sample";
import { DETECTED_GATEWAY } from "../../model/target";
import type { Diagnosis } from "../blame/diagnosis";
import type { PeriodState } from "../incidents/degraded-period";
import { cutShort, endImpairments } from "../incidents/incident-log";
import type { IncidentState } from "../incidents/incident-state";
import { createLearner } from "../stream/baseline";
import type { LineState } from "../stream/line-state";
import { UNKNOWN_NAMES } from "../stream/name-service";
import { UNKNOWN_HEALTH, type Health } from "./health";
import { createHost, type HostState } from "./host-state";
import { createIdentity, isUsers, type Identity } from "./identity";
import { createMemory, relearn, type NetworkMemory } from "./known-networks";
import type { PendingChange, PublicAddress } from "./public-address";

/** Plain data throughout, so that one tab can hand it to another. Its times are steady, unless they say otherwise. */
export interface AppState {
    plan: Plan;
    hosts: HostState[];
    paused: boolean;
    busy: boolean;
    /** The worker has stopped reporting. */
    stalled: boolean;
    clock: ClockReading | null;
    /** What has come since the last clock reading. */
    unjudged: { probes: Probe[]; checks: Check[] };
    judgedMs: number | null;
    recentProbes: readonly Probe[];

    /** The samples of rounds that have not ended, by round and host. */
    readonly openRounds: Map<number, Map<string, Sample>>;
    /** The evidence of packet loss that no round has taken yet. */
    newLoss: LossTally | null;
    health: Health;
    wellForMs: number;

    /** These two are null until a probe has ended, at the start and after each stop. */
    line: LineState | null;
    diagnosis: Diagnosis | null;
    log: IncidentState[];
    degraded: PeriodState | null;
    readonly networks: NetworkMemory;
    readonly identity: Identity;
    publicAddress: PublicAddress | null;
    addressChange: PendingChange | null;
    wantsAddress: boolean;

    /** These go into the Status as they are, and so have the times of the device's clock. */
    rounds: readonly Round[];
    lastRound: Round | null;
    addressChanges: readonly AddressChange[];
    routeChanges: readonly RouteChange[];
    loadTests: readonly LoadTest[];
    checkUps: readonly CheckUp[];
}

export function createState(
    plan: Plan,
    { networks, baselines }: Remembered,
): AppState {
    return {
        plan,
        hosts: plan.targets.map(createHost),
        paused: false,
        busy: false,
        stalled: false,
        clock: null,
        unjudged: { probes: [], checks: [] },
        judgedMs: null,
        recentProbes: [],
        openRounds: new Map(),
        newLoss: null,
        health: UNKNOWN_HEALTH,
        wellForMs: 0,
        line: null,
        diagnosis: null,
        log: [],
        degraded: null,
        networks: createMemory(baselines),
        identity: createIdentity(networks),
        publicAddress: null,
        addressChange: null,
        wantsAddress: false,
        rounds: [],
        lastRound: null,
        addressChanges: [],
        routeChanges: [],
        loadTests: [],
        checkUps: [],
    };
}

/** A steady time as the device's clock now has it. */
export const wallTime = ({ clock }: AppState, steadyMs: number): number =>
    steadyMs - (clock?.setBackMs ?? 0);

export const underLoadTest = (
    state: AppState,
    startMs: number,
    endMs = startMs,
): boolean =>
    !!testDuring(
        state.loadTests,
        wallTime(state, startMs),
        wallTime(state, endMs),
    );

/** Hosts that stay in the plan keep what has been learned of them. */
export function applyPlan(state: AppState, plan: Plan): void {
    const known = new Map(state.hosts.map((host) => [host.target.id, host]));
    state.plan = plan;
    if (!plan.addressUrl) state.publicAddress = state.addressChange = null;
    if (!plan.nameCheckUrl && state.line) state.line.names = UNKNOWN_NAMES;
    state.hosts = plan.targets.map((target) => {
        const host = known.get(target.id);
        if (!host) return createHost(target);
        if (host.target.role !== target.role) host.readings = [];
        // The plan does not know the address of a detected router.
        host.target = { ...target, url: host.target.url };
        return host;
    });
}

export function setRouter(
    state: AppState,
    { hostId, url, distanceMs }: Measurement & { type: "router" },
): void {
    const index = state.hosts.findIndex(({ target }) => target.id === hostId);
    const host = state.hosts[index];
    if (!host) return;
    const before = host.target.url;
    if (before !== "" && before !== url) {
        if (hostId === DETECTED_GATEWAY.id) leaveNetwork(state);
        state.hosts[index] = {
            ...createHost({ ...host.target, url }),
            distanceMs,
        };
    } else Object.assign(host, { target: { ...host.target, url }, distanceMs });
}

export function setRefusals(
    state: AppState,
    { hostId, shows }: Measurement & { type: "refusals" },
): void {
    const host = state.hosts.find(({ target }) => target.id === hostId);
    if (!host || host.refusals === shows) return;
    // A page and a refusal take different times. What showed only life was slowed by the link, and is the same.
    if (!host.refusals || !shows) host.learner = createLearner();
    host.refusals = shows;
    host.reached ||= !!shows;
}

/** This may be another network. If the device was seen to `move`, it is. */
export function leaveNetwork(state: AppState, move = false): void {
    const { identity, networks } = state;
    relearn(state, false);
    networks.leftMs = state.clock?.nowMs ?? -Infinity;
    networks.leftId = move ? identity.currentId : null;
    identity.currentId = identity.address = null;
}

export const networkOf = ({ identity }: AppState): string =>
    identity.currentId ?? UNKNOWN_NETWORK;

export function setPaused(state: AppState, paused: boolean): void {
    if (state.paused === paused) return;
    state.paused = paused;
    stopMeasuring(state);
}

export function stall(state: AppState): void {
    state.stalled = true;
    state.health = UNKNOWN_HEALTH;
    stopMeasuring(state);
}

function stopMeasuring(state: AppState): void {
    state.busy = false;
    state.unjudged = { probes: [], checks: [] };
    state.openRounds.clear();
    for (const host of state.hosts) host.current = null;
    stopJudging(state);
}

export function stopJudging(state: AppState): void {
    state.line = null;
    state.diagnosis = null;
    state.wellForMs = 0;
    for (const host of state.hosts) {
        host.readings = [];
        host.wellForMs = 0;
    }
    cutShort(state.log);
}

export function acceptAsNormal(state: AppState): void {
    endImpairments(state.log);
    stopJudging(state);
    relearn(state, true);
}

export function clearState(state: AppState): void {
    stopJudging(state);
    state.rounds = [];
    state.log = [];
    state.addressChanges = [];
    state.routeChanges = [];
    state.checkUps = [];
    state.loadTests = state.loadTests.filter(({ running }) => running);
    // What the user has named, planned, merged or called normal is a setting, and stays.
    const { identity, networks: memory } = state;
    memory.known = memory.known.filter(({ accepted }) => accepted);
    identity.networks = identity.networks
        .filter(
            (network) =>
                network.id === identity.currentId ||
                isUsers(network, identity.networks),
        )
        .map((network) => ({
            ...network,
            addresses: network.addresses.slice(0, 1),
            tests: [],
        }));
}
