import { applyRound, createState } from "../../../src/core/app-state";
import { ok, plan, round, target } from "../builders.js";

/**
 * A network that a test tells round by round. `tell(seconds, sampleOf)` asks
 * sampleOf(name, role, roundNumber) for each host; undefined means a calm reply.
 */
export function story({ hosts = 22, witnesses = ["gateway", "modem"] } = {}) {
    const targets = [
        ...witnesses.map((role) => target(role, { role })),
        ...Array.from({ length: hosts }, (_, index) => target(`h${index}`)),
    ];
    const state = createState(plan(targets));
    const told = {
        state,
        timeMs: 0,
        online: true,
        alarms: [],
        causes: new Set(),
        incidents: () => state.log.map(({ incident }) => incident),
        verdict: () => state.diagnosis?.verdict,
        tell(seconds, sampleOf = () => undefined) {
            for (
                const endMs = told.timeMs + seconds * 1000;
                told.timeMs < endMs;
                told.timeMs += 2000
            ) {
                const samples = targets.map(
                    ({ name, role }) =>
                        sampleOf(name, role, told.timeMs / 2000) ||
                        ok(role === "internet" ? 20 : 2),
                );
                const wasRaised = state.alarm?.raised ?? false;
                applyRound(
                    state,
                    round(told.timeMs, targets, samples, {
                        online: told.online,
                    }),
                );
                if (state.alarm && state.alarm.raised !== wasRaised)
                    told.alarms.push(state.alarm);
                if (told.verdict()) told.causes.add(told.verdict().cause);
            }
            return told;
        },
    };
    return told;
}

/** Gives `sample` to the hosts with any of these names or roles. */
export const hit =
    (sample, ...who) =>
    (name, role) =>
        (who.includes(name) || who.includes(role)) && sample;
