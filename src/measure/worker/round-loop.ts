import type { Plan } from "../../engine/state/app-state";
import { CONFIG, type Timing } from "../../model/config";
import type { Round } from "../../model/sample";
import { CheckSet } from "../checks/check-set";
import { sleep } from "../time/clock";
import { ExtraProbes } from "./extra-probes";
import { NetworkWatch } from "../time/network-watch";
import type { ProbeIo } from "./probe-io";
import { ProbeFeed, type FeedBatch } from "./probe-feed";
import { ProberSet } from "./prober-set";
import { Pulse } from "./silence-watch";
import { RequestPool } from "../requests/request-pool";
import { LATE_MS, StallWatch } from "../time/stall-watch";
import { tick } from "./tick";
import type { Clock, Network } from "../requests/transport";
import { WallTime } from "../time/steady-time";

export interface LoopListener {
    onRound(round: Round): void;
    onProbes(batch: FeedBatch): void;
    onGateway(url: string): void;
}

/** Wi-Fi takes a while to come back after sleep, which is not an outage. */
const WAKE_GRACE_MS = 10_000;
const WARM_UP_MS = 1000;
/** Handshakes cost CPU time, so a long list gets longer to warm up. */
const WARM_UP_MS_PER_HOST = 15;
/** A batch goes with each round, so that the page wakes once, but within these bounds. */
const MIN_BATCH_MS = 750;
const MAX_BATCH_MS = 2500;
const HURRIED_BATCH_MS = 250;

/** Runs rounds on a fixed grid until it is stopped. */
export class RoundLoop {
    readonly probers: ProberSet;
    readonly extras: ExtraProbes;
    private readonly checks: CheckSet;
    private timing: Timing = CONFIG;
    private running: AbortController | null = null;
    private readonly io: ProbeIo;
    private lastBatchMs = -Infinity;
    private batchDueMs = 0;
    private batchTimer: ReturnType<typeof setTimeout> | undefined;

    /** Rounds can overlap, and this keeps their reports in order. */
    private reported = Promise.resolve();

    constructor(
        { transport, readText, echo }: Network,
        clock: Clock,
        private readonly listener: LoopListener,
    ) {
        this.io = {
            clock,
            wall: new WallTime(clock),
            pool: new RequestPool(transport, clock),
            watch: new StallWatch(clock, new NetworkWatch(echo, clock)),
            feed: new ProbeFeed(() => this.awaitBatch(HURRIED_BATCH_MS)),
            pulse: new Pulse(clock, {
                onSilence: () => {
                    this.io.watch.network.suspect();
                    this.checks.lookForLife();
                },
                onReturn: () => this.checks.readAddress(),
            }),
            onHostFailing: () => this.checks.checkNames(),
        };
        this.checks = new CheckSet(this.io, readText, () =>
            this.probers.soundTargets(),
        );
        this.probers = new ProberSet(this.io, (url) => listener.onGateway(url));
        this.extras = new ExtraProbes(
            this.probers,
            this.io,
            () => this.running && this.timing,
        );
    }

    /** Starts, or follows a changed plan. Only a new interval moves the grid. */
    run(plan: Plan, reachedIds: readonly string[]): void {
        const sameGrid = plan.intervalMs === this.timing.intervalMs;
        this.timing = plan;
        this.probers.setTargets(plan.targets, reachedIds);
        this.checks.run(plan);
        if (this.running && sameGrid) {
            void this.warmUp(this.running.signal);
            return;
        }
        this.running?.abort();
        this.running = new AbortController();
        this.reported = Promise.resolve();
        this.io.watch.start();
        this.io.feed.drain();
        this.awaitBatch();
        void this.loop(this.running.signal);
    }

    stop(): void {
        this.running?.abort();
        this.running = null;
        this.probers.reset(0);
        this.checks.run({});
        this.io.pulse.reset();
        this.io.pool.close();
        this.io.watch.stop();
        this.extras.stop();
        clearTimeout(this.batchTimer);
    }

    networkChanged(): void {
        this.probers.networkChanged();
        this.checks.readAddress();
    }

    private sendBatch(): void {
        const { clock, wall, feed, watch } = this.io;
        this.lastBatchMs = clock.monotonicMs();
        this.listener.onProbes({
            nowMs: wall.now(),
            busy: watch.busy(),
            ...feed.drain(),
        });
        this.awaitBatch();
    }

    /** Makes sure of a batch within `waitMs`. */
    private awaitBatch(waitMs = MAX_BATCH_MS): void {
        const dueMs = this.io.clock.monotonicMs() + waitMs;
        if (waitMs < MAX_BATCH_MS && dueMs > this.batchDueMs) return;
        this.batchDueMs = dueMs;
        clearTimeout(this.batchTimer);
        this.batchTimer = setTimeout(() => this.sendBatch(), waitMs);
    }

    private async loop(signal: AbortSignal): Promise<void> {
        while (!signal.aborted) {
            const sleeps = this.io.watch.sleeps();
            const awake = (): boolean =>
                !signal.aborted && this.io.watch.sleeps() === sleeps;
            await this.warmUp(signal);
            await this.runRounds(awake, signal);
            if (signal.aborted) return;
            this.probers.reset(WAKE_GRACE_MS);
            this.io.pulse.reset();
            this.checks.readAddress();
        }
    }

    private async runRounds(
        awake: () => boolean,
        signal: AbortSignal,
    ): Promise<void> {
        const { clock } = this.io;
        const { intervalMs } = this.timing;
        let dueMs = Math.round(clock.monotonicMs());
        for (let number = 0; awake(); number++) {
            const timeMs = this.io.wall.of(dueMs);
            const gathered = tick(
                this.probers.all(),
                this.timing,
                { dueMs, number },
                this.io,
                signal,
            );
            this.reported = Promise.all([gathered, this.reported]).then(
                ([samples]) => {
                    if (signal.aborted) return;
                    this.probers.followGateway(samples);
                    if (clock.monotonicMs() - this.lastBatchMs >= MIN_BATCH_MS)
                        this.sendBatch();
                    if (samples.size > 0)
                        this.listener.onRound({ timeMs, intervalMs, samples });
                },
            );
            // Rounds that were missed are skipped, not replayed.
            do {
                dueMs += intervalMs;
                await sleep(dueMs - clock.monotonicMs());
            } while (dueMs < clock.monotonicMs() - LATE_MS && awake());
        }
    }

    private async warmUp(signal: AbortSignal): Promise<void> {
        this.probers.followGateway();
        const cold = this.probers.all().filter((prober) => prober.cold);
        const stepMs = Math.max(WARM_UP_MS / cold.length, WARM_UP_MS_PER_HOST);
        for (const prober of cold) {
            if (signal.aborted) return;
            if (prober.cold) prober.warmUp(this.timing.timeoutMs);
            await sleep(stepMs);
        }
    }
}
