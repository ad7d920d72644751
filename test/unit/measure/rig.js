import { afterEach, beforeEach, vi } from "vitest";
import { Engine } from "../../../src/engine";
import { createClock, SYSTEM_CLOCK } from "../../../src/measure/time/clock";
import { RoundLoop } from "../../../src/measure/worker/round-loop";
import { plan } from "../builders.js";

export const HANG = Infinity;
export const REFUSE = -1;
export const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

export function useFakeTime() {
    beforeEach(() => vi.useFakeTimers({ now: 0 }));
    afterEach(() => vi.useRealTimers());
}

/** The real loop over a fake network. `rig.delayOf(url)` decides each answer. */
export function start(targets, delayOf = () => 20, timing = {}) {
    const rig = {
        delayOf,
        sent: [],
        rounds: [],
        probes: [],
        checks: [],
        text: "ip=198.51.100.7",
        starvedUntilMs: 0,
        gateways: [],
        open: 0,
        mostOpen: 0,
        wallJumpMs: 0,
        stallMs: 0,
    };
    const clock = createClock({
        ...SYSTEM_CLOCK,
        monotonicMs: () => Date.now() + rig.stallMs,
        wallMs: () => Date.now() + rig.stallMs + rig.wallJumpMs,
    });
    const transport = ({ url }, signal) => {
        const request = { url, atMs: Date.now() };
        const delayMs = rig.delayOf(url);
        rig.sent.push(request);
        rig.mostOpen = Math.max(rig.mostOpen, ++rig.open);
        const answered = new Promise((resolve, reject) => {
            if (delayMs === REFUSE) reject(new TypeError("Failed to fetch"));
            else if (delayMs !== HANG)
                setTimeout(
                    resolve,
                    delayMs + Math.max(0, rig.starvedUntilMs - Date.now()),
                );
            signal.onabort = () => {
                rig.open--;
                request.livedMs = Date.now() - request.atMs;
                reject(signal.reason);
            };
        });
        return {
            answered,
            timing: async () => ({ latencyMs: delayMs, totalMs: delayMs }),
            hasWaited: async () => true,
        };
    };
    const readText = async (url, signal) => {
        await transport({ url }, signal).answered;
        return rig.text;
    };
    const echo = () =>
        new Promise((resolve) =>
            setTimeout(resolve, Math.max(0, rig.starvedUntilMs - Date.now())),
        );
    const engine = Engine.start(plan(targets, timing));
    const network = { transport, readText, echo, online: () => true };
    rig.loop = new RoundLoop(network, clock, (measurements) => {
        const ofType = (type) =>
            measurements.filter((one) => one.type === type);
        const before = engine.status.lastRound;
        const { lastRound, busy } = engine.apply(measurements);
        if (lastRound !== before) rig.rounds.push(lastRound);
        rig.probes.push(...ofType("probe"));
        rig.checks.push(...ofType("check"));
        rig.gateways.push(
            ...ofType("router").flatMap(({ hostId, url }) =>
                hostId === "gateway" ? url : [],
            ),
        );
        rig.busy = busy;
    });
    rig.run = (plan) =>
        rig.loop.obey({ type: "run", plan, reachedIds: [], clock: null });
    rig.statuses = ({ id }) =>
        rig.rounds.flatMap(({ samples }) => samples.get(id)?.status ?? []);
    rig.timesOf = ({ url }) =>
        rig.sent.filter((sent) => sent.url === url).map(({ atMs }) => atMs);
    rig.run(plan(targets, timing));
    return rig;
}
