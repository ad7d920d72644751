// What the page's commands and the worker's notices do to the state.

import type { Measurement } from "../../model/measurement";
import type { Plan } from "../../model/plan";
import { DETECTED_GATEWAY } from "../../model/target";
import { cutShort, endImpairments } from "../incidents/incident-log";
import { disregard } from "../stream/line-state";
import { UNKNOWN_NAMES } from "../stream/name-service";
import { HostState, Learned } from "../types";
import type { AppState } from "./app-state";
import { UNKNOWN_HEALTH } from "./health";
import { isUsers } from "./identity";
import { leaveNetwork, relearn } from "./known-networks";

/** Hosts that stay in the plan keep what has been learned of them. */
export function applyPlan(state: AppState, plan: Plan): void {
    const known = new Map(state.hosts.map((host) => [host.target.id, host]));
    state.plan = plan;
    if (!plan.addressUrl) state.publicAddress = state.addressChange = null;
    if (!plan.nameCheckUrl && state.line) state.line.names = UNKNOWN_NAMES;
    state.hosts = plan.targets.map((target) => {
        const host = known.get(target.id);
        if (!host) return new HostState(target);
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
    const target = { ...host.target, url };
    const moved = host.target.url !== "" && host.target.url !== url;
    if (moved && hostId === DETECTED_GATEWAY.id) leaveNetwork(state);
    const found = moved ? new HostState(target) : host;
    state.hosts[index] = Object.assign(found, { target, distanceMs });
}

export function setRefusals(
    state: AppState,
    { hostId, shows }: Measurement & { type: "refusals" },
): void {
    const host = state.hosts.find(({ target }) => target.id === hostId);
    if (!host || host.refusals === shows) return;
    // A page and a refusal take different times. What showed only life was slowed by the link, and is the same.
    const wasPage = !host.refusals && host.reached;
    if (wasPage || !shows) Object.assign(host, new Learned());
    host.refusals = shows;
    host.reached ||= !!shows;
}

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
    cutShort(state.log, state.judgedMs ?? Infinity);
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

export function setBlocked(
    { hosts, line }: AppState,
    { hostId, blocked }: Measurement & { type: "blocked" },
): void {
    const host = hosts.find(({ target }) => target.id === hostId);
    if (!host || host.blocked === blocked) return;
    Object.assign(host, new Learned(), { blocked });
    if (line && blocked) disregard(line, host);
}
