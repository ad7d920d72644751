import { createState } from "../../../src/engine/state/app-state";
import { CONFIG } from "../../../src/model/config";
import {
    DOWN_STREAK,
    interleave,
    quickRouterStepMs,
    startShare,
} from "../../../src/measure/worker/schedule";
import { probeSteps, applyRound } from "../../../src/engine/judge";

/**
 * Stands in for the probe worker, and plays a network through the real core.
 * `send(target, timeMs)` gives a probe's { outcome, elapsedMs }, or null if it
 * was not measured. One that is never answered has an endless elapsedMs.
 */
export class Player {
    timeMs = 0;
    online = true;
    routerProbesMs = [];
    /** Called after each batch, with the state and the time. */
    watch = () => {};
    onProbe = () => {};
    /** A ModelledChecks, if the checks are on. */
    checks = null;
    #incidents = new Map();
    #reports = [];
    #rounds = [];
    #reached = new Set();
    #nextExtraMs = 0;
    #failures = new Map();
    #hurriedMs = Infinity;

    constructor(targets, send, { intervalMs = 2000, timeoutMs = 1000 } = {}) {
        this.state = createState({ intervalMs, timeoutMs, targets });
        this.order = interleave(targets);
        this.router = targets.find(({ role }) => role === "gateway");
        this.send = send;
    }

    /** All that was logged, even what the state has since let go. */
    get incidents() {
        return [...this.#incidents.values()];
    }

    skip(durationMs) {
        this.timeMs += durationMs;
        this.#reports = [];
        this.#rounds = [];
        // The warm-up, which nothing hears of.
        for (const target of this.#reached)
            this.send(target, this.timeMs - Math.min(durationMs, 4000));
    }

    playUntil(endMs) {
        const { intervalMs } = this.state.timing;
        for (; this.timeMs < endMs; this.timeMs += intervalMs) {
            const { timeMs, order } = this;
            const number = Math.round(timeMs / intervalMs);
            const starts = order
                .map((target, place) => ({
                    target,
                    sentMs:
                        timeMs +
                        Math.floor(
                            intervalMs *
                                startShare(place, order.length, number),
                        ),
                }))
                .sort((a, b) => a.sentMs - b.sentMs);
            const round = {
                timeMs,
                intervalMs,
                samples: new Map(),
                knownMs: Infinity,
            };
            let [knownMs, batchMs] = [timeMs, timeMs + 2500];
            for (const { target, sentMs } of starts) {
                for (; batchMs < sentMs; batchMs += 2500) this.#report(batchMs);
                this.#advanceTo(sentMs);
                const taken = this.#probe(target, sentMs);
                if (!taken) continue;
                round.samples.set(target.id, taken.sample);
                const failures =
                    taken.sample.status === "ok"
                        ? 0
                        : (this.#failures.get(target) ?? 0) + 1;
                this.#failures.set(target, failures);
                if (target.role === "internet")
                    this.checks?.onSent(sentMs, taken.ending, failures);
                if (failures === DOWN_STREAK)
                    this.#hurriedMs = Math.min(
                        this.#hurriedMs,
                        taken.knownMs + 250,
                    );
                knownMs = Math.max(knownMs, taken.knownMs);
            }
            this.#rounds.push({ ...round, knownMs });
        }
        this.#advanceTo(this.timeMs);
        return this;
    }

    #advanceTo(timeMs) {
        while (this.#rounds[0]?.knownMs <= timeMs) {
            const { knownMs, ...round } = this.#rounds.shift();
            if (round.samples.size > 0) this.#report(knownMs, round);
        }
        if (this.#hurriedMs <= timeMs) {
            this.#report(this.#hurriedMs);
            this.#hurriedMs = Infinity;
        }
        const stepMs = quickRouterStepMs(this.state.timing.intervalMs);
        if (
            !this.state.diagnosis?.quickRouter.on ||
            !this.#reached.has(this.router)
        )
            this.#nextExtraMs = timeMs + stepMs;
        for (; this.#nextExtraMs <= timeMs; this.#nextExtraMs += stepMs)
            this.#probe(this.router, this.#nextExtraMs);
    }

    #probe(target, sentMs) {
        const ending = this.send(target, sentMs);
        if (!ending) return null;
        if (target === this.router) this.routerProbesMs.push(sentMs);
        const { timeoutMs } = this.state.timing;
        const lifeMs = timeoutMs + CONFIG.lingerMs;
        const { outcome, elapsedMs } =
            ending.elapsedMs > lifeMs
                ? { outcome: "abandoned", elapsedMs: lifeMs }
                : ending;
        const report = (kind, afterMs) =>
            this.#reports.push({
                hostId: target.id,
                sentMs,
                outcome: kind,
                elapsedMs: afterMs,
            });
        if (elapsedMs > timeoutMs) report("waiting", timeoutMs);
        report(outcome, elapsedMs);
        if (outcome === "answered") this.#reached.add(target);
        const failure =
            elapsedMs > timeoutMs
                ? "timeout"
                : outcome === "refused" && "error";
        return {
            ending: { outcome, elapsedMs },
            knownMs: sentMs + Math.min(elapsedMs, timeoutMs),
            sample: failure
                ? { status: this.#reached.has(target) ? failure : "unreached" }
                : { status: "ok", latencyMs: elapsedMs },
        };
    }

    #report(timeMs, round) {
        const { state, online } = this;
        const nowMs = Math.max(Math.ceil(timeMs), state.lastBatchMs ?? 0);
        const due = ({ sentMs, elapsedMs }) => sentMs + elapsedMs <= nowMs;
        const probes = this.#reports.filter(due);
        this.#reports = this.#reports.filter((probe) => !due(probe));
        probes.forEach(this.onProbe);
        const checks = this.checks?.drain(nowMs) ?? [];
        Array.from(
            probeSteps(state, {
                nowMs,
                online,
                busy: false,
                probes,
                checks,
                latest: new Map(),
            }),
        );
        if (round) applyRound(state, round);
        for (const { incident } of state.log)
            this.#incidents.set(incident.id, incident);
        this.watch(state, nowMs);
    }
}
