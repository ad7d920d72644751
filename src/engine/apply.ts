import { withLoadTest } from "../model/load-test";
import type { Measurement } from "../model/measurement";
import { restoreIncidents } from "./incidents/incident-log";
import { judge } from "./judge";
import type { AppState } from "./state/app-state";
import { addCheckLine, startCheckUp } from "./state/check-ups";
import {
    acceptAsNormal,
    applyPlan,
    clearState,
    setBlocked,
    setPaused,
    setRefusals,
    setRouter,
    stall,
} from "./state/commands";
import {
    editNetwork,
    mergeNetwork,
    noteLoadTest,
    noteProvider,
    replaceTests,
} from "./state/identity";
import { addTurn, endRound, restoreWindow } from "./state/rounds";

export function applyMeasurement(
    state: AppState,
    measurement: Measurement,
): void {
    const { identity } = state;
    switch (measurement.type) {
        case "plan":
            return applyPlan(state, measurement.plan);
        case "pause":
            return setPaused(state, measurement.paused);
        case "load-test":
            state.loadTests = withLoadTest(state.loadTests, measurement.test);
            return noteLoadTest(state, measurement.test);
        case "correct-tests":
            return replaceTests(state, measurement.tests);
        case "edit-network":
            return editNetwork(identity, measurement.id, measurement.changes);
        case "merge-network":
            return mergeNetwork(identity, measurement);
        case "provider":
            return noteProvider(state, measurement);
        case "restore":
            restoreIncidents(state.log, measurement);
            return restoreWindow(state, measurement);
        case "accept-as-normal":
            return acceptAsNormal(state);
        case "check-up":
            return startCheckUp(state, measurement);
        case "check-up-line":
            return addCheckLine(state, measurement);
        case "stall":
            return stall(state);
        case "clear":
            return clearState(state);
        case "router":
            return setRouter(state, measurement);
        case "blocked":
            return setBlocked(state, measurement);
        case "refusals":
            return setRefusals(state, measurement);
    }
    // What the worker had on its way when it was paused no longer counts.
    if (state.paused) return;
    switch (measurement.type) {
        case "probe": {
            const { hostId, turn, sentMs, elapsedMs } = measurement;
            state.unjudged.probes.push(measurement);
            return turn && addTurn(state, hostId, turn, sentMs + elapsedMs);
        }
        case "unreached": {
            const { hostId, roundMs, type: status } = measurement;
            return addTurn(state, hostId, { roundMs, sample: { status } });
        }
        case "check":
            return void state.unjudged.checks.push(measurement);
        case "clock":
            return judge(state, measurement);
        case "round":
            return endRound(state, measurement);
        default:
            return measurement satisfies never;
    }
}
