import type { Plan } from "../core/app-state";
import { CONFIG, type Timing } from "../core/config";
import type { Round } from "../core/sample";
import { sleep } from "./deadline";
import type { ProbeIo } from "./host-prober";
import { ProberSet } from "./prober-set";
import { LATE_MS } from "./stall-watch";
import { tick } from "./tick";

export interface LoopListener {
    onRound(round: Omit<Round, "online">): void;
    onGateway(url: string): void;
}

/** Wi-Fi takes a while to come back after sleep, which is not an outage. */
const WAKE_GRACE_MS = 10_000;
const WARM_UP_MS = 1000;
/** Handshakes cost CPU time, so a long list gets longer to warm up. */
const WARM_UP_MS_PER_HOST = 15;
/** Round times stay exact multiples apart until the wall clock strays this far. */
const WALL_DRIFT_MS = 50;

/** Runs rounds on a fixed grid until it is stopped. */
export class RoundLoop {
    readonly probers: ProberSet;
    private timing: Timing = CONFIG;
    private running: AbortController | null = null;
    private wallOffsetMs = 0;
    /** Rounds can overlap, and this keeps their reports in order. */
    private reported = Promise.resolve();

    constructor(
        private readonly io: ProbeIo,
        private readonly listener: LoopListener,
    ) {
        this.probers = new ProberSet(io, (url) => listener.onGateway(url));
    }

    /** Starts, or follows a changed plan. Only a new interval moves the grid. */
    run(plan: Plan, reachedIds: readonly string[]): void {
        const sameGrid = plan.intervalMs === this.timing.intervalMs;
        this.timing = plan;
        this.probers.setTargets(plan.targets, reachedIds);
        if (this.running && sameGrid) {
            void this.warmUp(this.running.signal);
            return;
        }
        this.running?.abort();
        this.running = new AbortController();
        this.reported = Promise.resolve();
        this.io.watch.start();
        void this.loop(this.running.signal);
    }

    stop(): void {
        this.running?.abort();
        this.running = null;
        this.probers.reset(0);
        this.io.pool.close();
        this.io.watch.stop();
    }

    private async loop(signal: AbortSignal): Promise<void> {
        while (!signal.aborted) {
            const sleeps = this.io.watch.sleeps();
            const awake = (): boolean =>
                !signal.aborted && this.io.watch.sleeps() === sleeps;
            await this.warmUp(signal);
            await this.runRounds(awake, signal);
            if (!signal.aborted) this.probers.reset(WAKE_GRACE_MS);
        }
    }

    private async runRounds(
        awake: () => boolean,
        signal: AbortSignal,
    ): Promise<void> {
        const { clock } = this.io;
        const { intervalMs } = this.timing;
        let dueMs = Math.round(clock.monotonicMs());
        while (awake()) {
            const timeMs = this.wallTimeOf(dueMs);
            const gathered = tick(
                this.probers.inOrder(),
                this.timing,
                dueMs,
                this.io,
                signal,
            );
            this.reported = Promise.all([gathered, this.reported]).then(
                ([samples]) => {
                    if (signal.aborted) return;
                    this.probers.followGateway(samples);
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
        const cold = this.probers.inOrder().filter((prober) => prober.cold);
        const stepMs = Math.max(WARM_UP_MS / cold.length, WARM_UP_MS_PER_HOST);
        for (const prober of cold) {
            if (signal.aborted) return;
            if (prober.cold) prober.warmUp(this.timing.timeoutMs);
            await sleep(stepMs);
        }
    }

    private wallTimeOf(monotonicMs: number): number {
        const { clock } = this.io;
        const offsetMs = Math.round(clock.wallMs() - clock.monotonicMs());
        if (Math.abs(offsetMs - this.wallOffsetMs) > WALL_DRIFT_MS) {
            this.wallOffsetMs = offsetMs;
        }
        return monotonicMs + this.wallOffsetMs;
    }
}
