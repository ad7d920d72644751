import { nextAlarm, type Alarm } from "./incidents/alarm";
import { createLearner, learn } from "./line/baseline";
import type { Timing } from "./config";
import { diagnose, startDiagnosis, type Diagnosis } from "./verdict/diagnosis";
import { isBlank, nextHealth, UNKNOWN_HEALTH, type Health } from "./health";
import {
    createHost,
    longestGapMs,
    recordSample,
    type HostState,
} from "./host-state";
import { cutShort, logFindings, type LogEntry } from "./incidents/incident-log";
import { newest, replaceAll } from "./ring-buffer";
import { latenciesOf, type Round, type TimedSample } from "./sample";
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
    /** Null until a round has been measured, at the start and after each stop. */
    diagnosis: Diagnosis | null;
    log: LogEntry[];
    alarm: Alarm | null;
    lastRoundMs: number | null;
    paused: boolean;
    /** Why history is not being saved, if it is not. */
    storageFault: string | null;
}

/** After this long away, the device may well be on another network. */
const NEW_NETWORK_MS = 600_000;

export function createState(plan: Plan): AppState {
    const state: AppState = {
        timing: plan,
        hosts: [],
        health: UNKNOWN_HEALTH,
        diagnosis: null,
        log: [],
        alarm: null,
        lastRoundMs: null,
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
    if (!host) return;
    if (host.target.url !== "" && host.target.url !== url)
        forgetBaselines(state);
    host.target = { ...host.target, url };
}

export function setPaused(state: AppState, paused: boolean): void {
    if (state.paused === paused) return;
    state.paused = paused;
    for (const host of state.hosts) host.current = null;
    stopDiagnosis(state);
}

function stopDiagnosis(state: AppState): void {
    state.diagnosis = null;
    cutShort(state.log);
}

function forgetBaselines(state: AppState): void {
    for (const host of state.hosts) host.learner = createLearner();
}

/** Puts stored samples in front of those that were taken since the page opened. */
export function restoreSamples(
    state: AppState,
    stored: ReadonlyMap<string, readonly TimedSample[]>,
): void {
    for (const { target, samples, learner } of state.hosts) {
        const taken = newest(samples, samples.capacity);
        const firstMs = taken[0]?.timeMs ?? Infinity;
        const earlier =
            stored.get(target.id)?.filter(({ timeMs }) => timeMs < firstMs) ??
            [];
        replaceAll(samples, [...earlier, ...taken]);
        if (!learner.baseline)
            for (const latencyMs of latenciesOf(earlier))
                learn(learner, latencyMs);
    }
}

export function clearSamples(state: AppState): void {
    for (const { samples } of state.hosts) replaceAll(samples, []);
    state.log = [];
    state.diagnosis = null;
}

export function internetHosts(state: AppState): HostState[] {
    return state.hosts.filter(({ target }) => isInternet(target));
}

export function applyRound(state: AppState, round: Round): void {
    const { timeMs, intervalMs, samples } = round;
    if (state.paused) return;
    const elapsedMs = timeMs - (state.lastRoundMs ?? timeMs);
    if (elapsedMs < 0 || elapsedMs > longestGapMs(intervalMs))
        stopDiagnosis(state);
    if (elapsedMs > NEW_NETWORK_MS) forgetBaselines(state);
    for (const host of state.hosts) {
        const sample = samples.get(host.target.id);
        if (sample) recordSample(host, { timeMs, intervalMs, ...sample });
    }
    const internet = internetHosts(state).map(({ target }) =>
        samples.get(target.id),
    );
    state.health = nextHealth(state.health, internet);
    if (isBlank(internet)) return;

    const gapMs = state.diagnosis ? 0 : elapsedMs - intervalMs;
    const [diagnosis, findings] = diagnose(
        state.diagnosis ?? startDiagnosis(timeMs),
        state.hosts,
        state.timing,
        round,
    );
    state.diagnosis = diagnosis;
    state.lastRoundMs = timeMs;
    logFindings(state.log, findings);
    const fault = state.log.findLast(
        ({ incident, sealed }) => !sealed && incident.verdict !== "service",
    );
    state.alarm = nextAlarm(
        state.alarm,
        state.health,
        fault?.incident,
        round,
        gapMs,
    );
}
