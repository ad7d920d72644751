// What the probe worker's reports do to the state.
import { internetHosts, stopDiagnosis, type AppState } from "./state/app-state";
import { CONFIG } from "../model/config";
import { degrade, nextHealth } from "./state/health";
import { LONG_INTERVAL_MS, recordSample, showSample } from "./state/host-state";
import {
    alarmOnLog,
    alarmOnRound,
    carryAlarm,
    settleAlarm,
} from "./incidents/degraded-period";
import { logFindings } from "./incidents/incident-log";
import { followNetwork, NEW_NETWORK_MS, relearn } from "./state/known-networks";
import { readLine, startLine, wasBrieflySilent } from "./stream/line-state";
import { addTallies } from "./detectors/loss";
import type { ProbeBatch } from "../core/line/probe";
import { addProbes, forgetOldProbes } from "./stream/stream";
import { testDuring } from "../model/load-test";
import { applyAddress, awaitsAddress } from "./state/public-address";
import type { Round } from "../model/sample";
import { diagnose, startDiagnosis } from "./blame/diagnosis";

/** Batches further apart than this have a stop in measuring between them. */
const LONGEST_PAUSE_MS = 8000;

const hasFault = ({ diagnosis }: AppState): boolean =>
    !!diagnosis?.verdict && diagnosis.verdict.cause !== "service";

/** A round fills the rows, and counts failures towards the health. */
export function applyRound(state: AppState, round: Round): void {
    const { timeMs, intervalMs, samples } = round;
    if (state.paused) return;
    for (const host of state.hosts) {
        const sample = samples.get(host.target.id);
        if (sample) recordSample(host, { timeMs, intervalMs, ...sample });
    }
    for (const keptMs of state.losses.keys())
        if (Math.abs(timeMs - keptMs) > CONFIG.windowMs)
            state.losses.delete(keptMs);
    if (state.newLoss) state.losses.set(timeMs, state.newLoss);
    state.newLoss = null;

    const internet = internetHosts(state).map(({ target }) =>
        samples.get(target.id),
    );
    // A brief drop can touch two rounds, which does not make it two bad ones.
    const split =
        state.health.badRounds === 1 &&
        !!state.line &&
        wasBrieflySilent(state.line, timeMs);
    if (!split) state.health = nextHealth(state.health, internet);
    if (hasFault(state)) state.health = degrade(state.health);
    const recovering = (state.line?.drops.length ?? 0) > 0;
    state.alarm = alarmOnRound(state.alarm, state.health, round, recovering);
}

/** A batch of probes moves the stream on, and with it the verdict and the log. Nothing else may be applied until its last step. */
export function* probeSteps(
    state: AppState,
    whole: ProbeBatch,
): Generator<void> {
    const batch = withoutLoadTests(state, whole);
    const { nowMs, probes, checks } = batch;
    const { hosts, timing, networks } = state;
    if (state.paused) return;
    const elapsedMs = nowMs - (state.lastBatchMs ?? nowMs);
    if (elapsedMs < 0 || elapsedMs > LONGEST_PAUSE_MS) stopDiagnosis(state);
    if (elapsedMs > NEW_NETWORK_MS) relearn(networks, hosts);
    state.busy = batch.busy;
    if (testDuring(state.loadTests, nowMs))
        return holdOn(state, batch, elapsedMs);
    if ((!state.line || batch.busy) && probes.length === 0) return;
    if (!state.line) state.alarm = carryAlarm(state.alarm, elapsedMs);
    // Probes that were out when measuring stopped say nothing of the time since.
    const awayMs = elapsedMs > 0 ? elapsedMs : Infinity;
    const fromMs =
        state.line?.sinceMs ??
        nowMs - Math.min(awayMs, timing.timeoutMs + LONGEST_PAUSE_MS);
    state.lastBatchMs = nowMs;
    const fresh = probes.filter(
        ({ sentMs }) => sentMs >= fromMs && sentMs <= nowMs,
    );
    const line = (state.line ??= startLine(
        Math.min(nowMs, ...fresh.map(({ sentMs }) => sentMs)),
    ));

    if (timing.intervalMs > LONG_INTERVAL_MS) showLatest(state, batch);
    addProbes(hosts, line.readings, fresh);
    forgetOldProbes(hosts, line.readings, timing.intervalMs, nowMs);
    for (const check of checks) {
        if (check.kind === "address")
            applyAddress(state, line, {
                address: check.address,
                readMs: check.endMs,
            });
        if (check.kind === "name" && check.outcome === "resolved")
            networks.namesWorked = true;
    }
    const pathInDoubt = awaitsAddress(state, line, nowMs);
    if (!pathInDoubt) followNetwork(networks, hosts, nowMs);
    yield;
    const news = yield* readLine(line, hosts, timing, batch, networks);
    state.newLoss = addTallies(state.newLoss, news.tally);
    const [diagnosis, findings] = diagnose(
        state.diagnosis ?? startDiagnosis(nowMs),
        hosts,
        news,
        batch,
        pathInDoubt,
    );
    state.diagnosis = diagnosis;
    logFindings(state.log, findings);

    if (hasFault(state)) state.health = degrade(state.health);
    state.alarm = alarmOnLog(state.alarm, state.log, hasFault(state));
    if (state.health.level !== "degraded" && state.health.badRounds === 0)
        state.alarm = settleAlarm(state.alarm, news.horizonMs);
}

function withoutLoadTests(
    { loadTests }: AppState,
    batch: ProbeBatch,
): ProbeBatch {
    return {
        ...batch,
        probes: batch.probes.filter(
            ({ sentMs }) => !testDuring(loadTests, sentMs),
        ),
        checks: batch.checks.filter(
            ({ kind, sentMs, endMs }) =>
                kind === "address" || !testDuring(loadTests, sentMs, endMs),
        ),
    };
}

/** During a load test the rows stay live, and the verdict stands still. */
function holdOn(state: AppState, batch: ProbeBatch, elapsedMs: number): void {
    const { line } = state;
    showLatest(state, batch);
    if (!line) return;
    state.lastBatchMs = batch.nowMs;
    state.alarm = carryAlarm(state.alarm, elapsedMs);
    addProbes(state.hosts, line.readings, batch.probes);
    if (line.search.openSinceMs === null)
        line.search = { lifeMs: batch.nowMs, openSinceMs: null };
}

function showLatest(
    { hosts, timing: { intervalMs } }: AppState,
    { nowMs, latest }: ProbeBatch,
): void {
    for (const host of hosts) {
        const sample = latest.get(host.target.id);
        if (sample) showSample(host, { timeMs: nowMs, intervalMs, ...sample });
    }
}
