// One look at all that has been measured: detect, blame, log.
import { hits, isLineVerdict } from "../model/fault";
import { addTallies } from "../model/figures/loss-tally";
import { NEW_NETWORK_MS } from "../model/incident";
import type { ClockReading, Probe } from "../model/measurement";
import { shifted } from "../model/span";
import { findFaults } from "./arbiter/find-faults";
import { diagnose, Diagnosis } from "./blame/diagnosis";
import {
    closePeriod,
    periodAfterGap,
    periodAfterLog,
    periodWithout,
} from "./incidents/degraded-period";
import {
    forgetOldIncidents,
    logVerdicts,
    resume,
} from "./incidents/incident-log";
import {
    type AppState,
    networkOf,
    underLoadTest,
    wallTime,
} from "./state/app-state";
import { stopJudging } from "./state/commands";
import { degrade } from "./state/health";
import { followIdentity } from "./state/identity";
import { followNetwork, leaveNetwork } from "./state/known-networks";
import {
    applyAddress,
    awaitsAddress,
    settleChange,
    wantsAddress,
} from "./state/public-address";
import { adoptRouteChange } from "./state/route-changes";
import { estimateLoss } from "./stream/loss-estimate";
import { addProbes, forgetOldProbes, streamOf } from "./stream/stream";
import { LineState } from "./types";

/** Clock readings further apart than this have a stop in measuring between them. */
const LONGEST_GAP_MS = 8000;
/** As far back as a load test looks for its idle latency. */
const RECENT_PROBES_MS = 30_000;

export function judge(state: AppState, clock: ClockReading): void {
    const { nowMs, wokeMs = -Infinity } = clock;
    const { hosts, networks } = state;
    followClock(state, clock);
    const { probes, checks } = takeUnjudged(state, nowMs, wokeMs);

    const gapMs = nowMs - (state.judgedMs ?? nowMs);
    const slept = wokeMs > (state.line?.sinceMs ?? Infinity);
    if (slept || gapMs < 0 || gapMs > LONGEST_GAP_MS) stopJudging(state);
    if (gapMs > NEW_NETWORK_MS) leaveNetwork(state);
    state.busy = clock.busy;
    state.stalled = false;
    const loaded = underLoadTest(state, nowMs);
    if (loaded) standStill(state, probes, nowMs, gapMs);
    if (loaded || ((!state.line || clock.busy) && probes.length === 0)) {
        // The address is read rarely, so the latest reading waits for the next look.
        state.unjudged.checks = checks
            .filter(({ kind }) => kind === "address")
            .slice(-1);
        return;
    }
    const line = fileProbes(state, probes, nowMs, gapMs);
    settleChange(state, line, nowMs);
    state.judgedMs = nowMs;
    for (const check of checks) {
        if (check.kind === "address") applyAddress(state, line, check);
        if (check.kind !== "name") continue;
        if (["resolved", "slow"].includes(check.outcome))
            networks.namesWorked = true;
    }
    const pathInDoubt = awaitsAddress(state, line, nowMs);
    followIdentity(state, line, nowMs);
    if (!pathInDoubt) followNetwork(state, wallTime(state, nowMs));

    const { accepted } = networks;
    const faults = findFaults(
        streamOf(hosts, state.plan, { line, nowMs, accepted }),
        // The name check means nothing on a network where it has never succeeded.
        checks.filter(({ kind }) => kind !== "name" || networks.namesWorked),
        (stream) =>
            (state.wantsAddress = wantsAddress(state, stream)) || pathInDoubt,
    );
    state.newLoss = addTallies(state.newLoss, estimateLoss(faults.stream));
    adoptRouteChange(state, faults.stream);
    const diagnosis = (state.diagnosis ??= new Diagnosis(nowMs));
    const blamed = diagnose(diagnosis, faults, clock);
    resume(state.log, line);
    logVerdicts(state.log, blamed, diagnosis, faults.stream);
    for (const logged of state.log)
        if (!logged.incident.network)
            logged.incident = { ...logged.incident, network: networkOf(state) };

    for (const { fault } of blamed)
        for (const host of hosts)
            if (fault.kind === "service" && hits(fault, host.target))
                host.wellForMs = 0;

    const named = isLineVerdict(diagnosis.verdicts[0]);
    if (named) state.health = degrade(state.health);
    state.degraded = periodAfterLog(state.degraded, state.log, named);
    if (state.health.level === "healthy" && state.health.badRounds === 0)
        state.degraded = closePeriod(state.degraded, faults.stream.horizonMs);
    state.degraded = periodWithout(
        state.degraded,
        forgetOldIncidents(state.log, nowMs),
    );
}

function followClock(state: AppState, clock: ClockReading): void {
    const byMs = (state.clock?.setBackMs ?? 0) - clock.setBackMs;
    state.clock = clock;
    if (byMs === 0) return;
    // One that is over would blank the time when the clock comes round to it again.
    state.loadTests = state.loadTests
        .map((test) => (test.running ? shifted(test, byMs) : test))
        .filter(({ startMs }) => startMs <= wallTime(state, clock.nowMs));
}

/** What has come since the last look, less what a load test or a sleep touched. */
function takeUnjudged(
    state: AppState,
    nowMs: number,
    wokeMs: number,
): AppState["unjudged"] {
    const { probes, checks } = state.unjudged;
    state.unjudged = { probes: [], checks: [] };
    const first = state.recentProbes.findIndex(
        ({ sentMs }) => sentMs > nowMs - RECENT_PROBES_MS,
    );
    state.recentProbes = (
        first < 0 ? [] : state.recentProbes.slice(first)
    ).concat(probes);
    return {
        probes: probes.filter(
            ({ sentMs }) => sentMs >= wokeMs && !underLoadTest(state, sentMs),
        ),
        checks: checks.filter(({ kind, startMs, endMs }) =>
            kind === "address"
                ? nowMs - endMs < NEW_NETWORK_MS
                : !underLoadTest(state, startMs, endMs),
        ),
    };
}

/** Adds the probes to the line, which it starts anew after a stop. */
function fileProbes(
    state: AppState,
    probes: readonly Probe[],
    nowMs: number,
    gapMs: number,
): LineState {
    const { hosts, plan } = state;
    if (!state.line) state.degraded = periodAfterGap(state.degraded, gapMs);
    // Probes that were out when measuring stopped say nothing of the time since.
    const awayMs = gapMs > 0 ? gapMs : Infinity;
    const fromMs =
        state.line?.sinceMs ??
        nowMs - Math.min(awayMs, plan.timeoutMs + LONGEST_GAP_MS);
    const fresh = probes.filter(
        ({ sentMs }) => sentMs >= fromMs && sentMs <= nowMs,
    );
    const line = (state.line ??= new LineState(
        Math.min(nowMs, ...fresh.map(({ sentMs }) => sentMs)),
    ));
    addProbes(hosts, line.readings, fresh);
    forgetOldProbes(hosts, line.readings, plan.intervalMs, nowMs);
    return line;
}

/** During a load test the rows stay live, and the verdict stands still. */
function standStill(
    state: AppState,
    probes: readonly Probe[],
    nowMs: number,
    gapMs: number,
): void {
    const { line } = state;
    if (!line) return;
    state.judgedMs = nowMs;
    state.degraded = periodAfterGap(state.degraded, gapMs);
    addProbes(state.hosts, line.readings, probes);
    if (line.cutSinceMs === null) line.lifeMs = nowMs;
}
