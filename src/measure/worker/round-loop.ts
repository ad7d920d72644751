import { CONFIG } from "../../model/config";
import type { ClockReading, Measurement } from "../../model/measurement";
import type { Plan, Timing } from "../../model/plan";
import { CheckSet } from "../checks/check-set";
import { lookUpProvider } from "../checks/provider-lookup";
import type { LoopOrder } from "../orders";
import { RequestPool } from "../requests/request-pool";
import type { NetworkAccess } from "../requests/transport";
import type { Clock } from "../time/clock";
import { NetworkWatch } from "../time/network-watch";
import { LATE_MS, StallWatch } from "../time/stall-watch";
import { SteadyTime } from "../time/steady-time";
import { ExtraProbes } from "./extra-probes";
import { ProbeFeed } from "./probe-feed";
import type { ProbeIo } from "./probe-io";
import { ProberSet } from "./prober-set";
import { SilenceWatch } from "./silence-watch";
import { tick } from "./tick";

/** Wi-Fi takes a while to come back after sleep, which is not an outage. */
const WAKE_GRACE_MS = 10_000;
const WARM_UP_MS = 1000;
/** Handshakes cost CPU time, so a long list gets longer to warm up. */
const WARM_UP_MS_PER_HOST = 15;

/** Runs rounds on a fixed grid until it is stopped. */
export class RoundLoop {
    private readonly probers: ProberSet;
    private readonly extras: ExtraProbes;
    private readonly checks: CheckSet;
    private timing: Timing = CONFIG;
    private localAccess = false;
    private running: AbortController | null = null;
    private readonly io: ProbeIo;
    /** Rounds can overlap, and this keeps their reports in order. */
    private reported = Promise.resolve();

    constructor(
        { transport, readText, echo, stun, online }: NetworkAccess,
        clock: Clock,
        private readonly report: (measurements: Measurement[]) => void,
    ) {
        const time = new SteadyTime(clock);
        const watch = new StallWatch(clock, new NetworkWatch(echo, clock));
        // Converted once, since steady time follows the drift of the device's clock.
        let woke = { monotonicMs: -Infinity, steadyMs: -Infinity };
        const wokeMs = (): number => {
            const monotonicMs = watch.wokeMs();
            if (monotonicMs !== woke.monotonicMs)
                woke = { monotonicMs, steadyMs: time.of(monotonicMs) };
            return woke.steadyMs;
        };
        const readClock = (): ClockReading => ({
            type: "clock",
            nowMs: time.now(),
            setBackMs: time.setBackMs,
            wokeMs: wokeMs(),
            online: online(),
            busy: watch.busy(),
            lagMs: watch.network.lagMs(),
        });
        this.io = {
            clock,
            time,
            watch,
            pool: new RequestPool(transport, clock),
            feed: new ProbeFeed(clock, readClock, report),
            silence: new SilenceWatch(clock, {
                onSilence: () => {
                    watch.network.suspect();
                    this.checks.lookForLife();
                },
                onReturn: () => this.checks.readAddress(),
            }),
            readText,
            stun,
            online,
            mayUseRefusals: () => this.localAccess,
            onNewAddress: () => {
                this.probers.askAgain();
                this.checks.networkChanged();
            },
            onHostFailing: (reached) => this.checks.hostFailing(reached),
            onProbeHung: () => this.checks.probeHung(),
        };
        this.probers = new ProberSet(this.io, (router) => report([router]));
        this.checks = new CheckSet(this.io, this.probers);
        this.extras = new ExtraProbes(
            this.probers,
            this.io,
            () => this.running && this.timing,
        );
    }

    obey(order: LoopOrder): void {
        switch (order.type) {
            case "run":
                if (!this.running && order.clock)
                    this.io.time.continueFrom(order.clock);
                return this.run(order.plan, order.reachedIds);
            case "stop":
                return this.stop();
            case "quick-router":
                return this.extras.router(order.on);
            case "quick-hosts":
                return this.extras.hosts(order.on);
            case "network-changed":
                this.probers.networkChanged();
                return this.checks.readAddress();
            case "check-up":
                if (!this.running)
                    this.probers.setTargets(
                        order.plan.targets,
                        order.reachedIds,
                    );
                return void this.checks.checkUp(
                    order.plan,
                    this.probers.router() ?? this.probers.routers()[0],
                    (line) =>
                        this.report([
                            {
                                type: "check-up-line",
                                id: order.id,
                                line,
                                timeMs: this.io.clock.wallMs(),
                            },
                        ]),
                );
            case "find-provider":
                return void lookUpProvider(
                    this.io,
                    order.providerUrl,
                    order.address,
                ).then((provider) =>
                    this.report([
                        { type: "provider", address: order.address, provider },
                    ]),
                );
            case "resume":
                return this.checks.resume(order.finding);
            case "forget-findings":
                this.checks.stop();
                return this.checks.run(order.plan);
            case "read-address":
                return this.checks.readAddress();
            case "local-access":
                this.localAccess = order.open;
                if (order.changed) this.probers.forgetLocalHosts();
        }
    }

    /** Starts, or follows a changed plan. Only a new interval moves the grid. */
    private run(plan: Plan, reachedIds: readonly string[]): void {
        const sameGrid = plan.intervalMs === this.timing.intervalMs;
        this.timing = plan;
        this.probers.setTargets(plan.targets, reachedIds);
        this.checks.run(plan);
        if (this.running && sameGrid)
            return void this.warmUp(this.running.signal);
        this.running?.abort();
        this.running = new AbortController();
        this.reported = Promise.resolve();
        this.io.watch.start();
        this.io.feed.start();
        void this.loop(this.running.signal);
    }

    private stop(): void {
        this.running?.abort();
        this.running = null;
        this.probers.reset(0);
        this.checks.stop();
        this.io.silence.reset();
        this.io.pool.close();
        this.io.watch.stop();
        this.io.feed.stop();
        this.extras.stop();
    }

    private async loop(signal: AbortSignal): Promise<void> {
        while (!signal.aborted) {
            const wokeMs = this.io.watch.wokeMs();
            const awake = (): boolean =>
                !signal.aborted && this.io.watch.wokeMs() === wokeMs;
            await this.warmUp(signal);
            await this.runRounds(awake, signal);
            if (signal.aborted) return;
            this.probers.reset(WAKE_GRACE_MS);
            this.io.silence.reset();
            this.checks.networkChanged();
            this.checks.readAddress();
        }
    }

    private async runRounds(
        awake: () => boolean,
        signal: AbortSignal,
    ): Promise<void> {
        const { clock, time, feed } = this.io;
        const { intervalMs } = this.timing;
        let dueMs = Math.round(clock.monotonicMs());
        for (let number = 0; awake(); number++) {
            const timeMs = time.of(dueMs);
            const span = { startMs: dueMs, endMs: dueMs + intervalMs };
            const gathered = tick(
                this.probers.all(),
                this.timing,
                { dueMs, timeMs, number },
                this.io,
                signal,
            );
            this.reported = Promise.all([gathered, this.reported]).then(
                ([samples]) => {
                    if (signal.aborted) return;
                    this.probers.followGateway({ timeMs, samples });
                    this.checks.roundEnded();
                    const checks = this.checks.outDuring(span) || undefined;
                    feed.endRound({
                        type: "round",
                        timeMs,
                        intervalMs,
                        checks,
                    });
                },
            );
            // Rounds that were missed are skipped, not replayed.
            do {
                dueMs += intervalMs;
                await clock.sleep(dueMs - clock.monotonicMs());
            } while (dueMs < clock.monotonicMs() - LATE_MS && awake());
        }
    }

    private async warmUp(signal: AbortSignal): Promise<void> {
        this.probers.followGateway();
        const cold = this.probers
            .all()
            .map(({ warmUp }) => warmUp)
            .filter(({ phase }) => phase === "cold");
        const stepMs = Math.max(WARM_UP_MS / cold.length, WARM_UP_MS_PER_HOST);
        for (const warmUp of cold) {
            if (signal.aborted) return;
            if (warmUp.phase === "cold") warmUp.start(this.timing.timeoutMs);
            await this.io.clock.sleep(stepMs);
        }
    }
}
