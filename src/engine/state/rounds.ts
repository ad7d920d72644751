// Gathers the probes' samples into rounds, which fill the rows and set the health.
import { CONFIG } from "../../model/config";
import { isLineVerdict } from "../../model/fault";
import type { Command, Probe, RoundEnd } from "../../model/measurement";
import {
    failed,
    type Round,
    type Sample,
    type TimedSample,
} from "../../model/sample";
import { periodAfterRound } from "../incidents/degraded-period";
import { wasBrieflySilent } from "../stream/line-state";
import { isWatched } from "../stream/reading";
import type { HostState } from "../types";
import { type AppState, networkOf, underLoadTest, wallTime } from "./app-state";
import { degrade, nextHealth } from "./health";

/** A longer round would hold a sample back for too long, so it is shown ahead of its round. */
const LONG_INTERVAL_MS = 4000;

function showSample(host: HostState, sample: TimedSample): void {
    host.current = sample;
    host.reached = sample.status !== "unreached";
}

export function addTurn(
    state: AppState,
    hostId: string,
    { roundMs, sample }: NonNullable<Probe["turn"]>,
    takenMs = roundMs,
): void {
    const { openRounds, hosts } = state;
    const { intervalMs } = state.plan;
    const samples = openRounds.get(roundMs) ?? new Map<string, Sample>();
    openRounds.set(roundMs, samples.set(hostId, sample));
    if (intervalMs <= LONG_INTERVAL_MS && !underLoadTest(state, takenMs))
        return;
    const host = hosts.find(({ target }) => target.id === hostId);
    const timeMs = wallTime(state, takenMs);
    if (host) showSample(host, { timeMs, intervalMs, ...sample });
}

export function endRound(state: AppState, end: RoundEnd): void {
    const { intervalMs } = end;
    const samples = state.openRounds.get(end.timeMs);
    for (const roundMs of state.openRounds.keys())
        if (roundMs <= end.timeMs) state.openRounds.delete(roundMs);
    // A round that met a load test is neither drawn nor stored.
    if (!samples || underLoadTest(state, end.timeMs, end.timeMs + intervalMs))
        return;

    const timeMs = wallTime(state, end.timeMs);
    const round = {
        timeMs,
        intervalMs,
        samples,
        network: networkOf(state),
        checks: end.checks,
        ...(state.newLoss && { loss: state.newLoss }),
    };
    state.newLoss = null;
    state.lastRound = round;
    // Later ones are from before the clock was set back, and the window must stay in time order.
    state.rounds = state.rounds
        .filter(
            (kept) =>
                kept.timeMs < timeMs && kept.timeMs >= timeMs - CONFIG.windowMs,
        )
        .concat(round);

    for (const host of state.hosts) {
        const sample = samples.get(host.target.id);
        if (!sample) continue;
        host.wellForMs = failed(sample) ? 0 : host.wellForMs + intervalMs;
        // A long round ends after its host's next sample may have been shown.
        const overtaken =
            intervalMs > LONG_INTERVAL_MS &&
            (host.current?.timeMs ?? -Infinity) > timeMs;
        if (!overtaken) showSample(host, { timeMs, intervalMs, ...sample });
    }
    followHealth(state, end, samples);
}

function followHealth(
    state: AppState,
    end: RoundEnd,
    samples: Round["samples"],
): void {
    const { line, health: before } = state;
    const internet = state.hosts.filter(isWatched);
    // A brief drop can touch two rounds, which does not make it two bad ones.
    const sameDrop =
        before.badRounds === 1 && !!line && wasBrieflySilent(line, end.timeMs);
    if (!sameDrop)
        state.health = nextHealth(
            before,
            internet.map(({ target }) => samples.get(target.id)),
        );
    if (isLineVerdict(state.diagnosis?.verdicts[0]))
        state.health = degrade(state.health);

    const { level, goodRounds } = state.health;
    if (level !== "healthy" || goodRounds === 0) state.wellForMs = 0;
    else if (state.health !== before) state.wellForMs += end.intervalMs;
    state.degraded = periodAfterRound(
        state.degraded,
        state.health,
        end,
        !!line && line.drops.length + line.recoveries.length > 0,
    );
}

/** Puts what was stored in front of what has been measured since the page opened. */
export function restoreWindow(
    state: AppState,
    { rounds, loadTests }: Command & { type: "restore" },
): void {
    const firstMs = state.rounds[0]?.timeMs ?? Infinity;
    const earlier = rounds.filter(({ timeMs }) => timeMs < firstMs);
    state.rounds = [...earlier, ...state.rounds];
    const known = new Set(state.loadTests.map(({ id }) => id));
    const others = loadTests.filter(({ id }) => !known.has(id));
    state.loadTests = [...others, ...state.loadTests];
}
