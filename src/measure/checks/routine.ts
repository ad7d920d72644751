import type { Span } from "../../model/span";
import type { Cancel, Clock } from "../time/clock";

export interface Pace {
    readonly everyMs: number;
    /** The least time from one start to the next. */
    readonly soonestMs: number;
    /** How often in a row a failed run is repeated that soon, once a run has succeeded. */
    readonly retries: number;
}

/** Runs a task regularly and one at a time, and sooner when it fails or is hurried. */
export class Routine {
    private cancel: Cancel;
    private phase: "waiting" | "running" | "wanted" | "stopped" = "waiting";
    private startedMs = -Infinity;
    /** The first run competes with the page's start, so it gets a few. */
    private retriesLeft = 2;
    private worked = false;
    /** The last run that came at the regular pace, and so not because of any trouble. */
    regularRun: Span = { startMs: -Infinity, endMs: -Infinity };

    constructor(
        private readonly task: () => Promise<boolean>,
        private readonly pace: Pace,
        firstMs: number,
        private readonly clock: Clock,
    ) {
        this.cancel = clock.after(firstMs, () => void this.run());
    }

    hurry(): void {
        if (this.worked) this.retriesLeft = this.pace.retries;
        if (this.phase === "running") this.phase = "wanted";
        if (this.phase === "waiting") this.runAfter(this.pace.soonestMs);
    }

    /** Its task is known to have succeeded before, so failures are repeated as they then are. */
    resume(): void {
        this.worked = true;
        this.retriesLeft = this.pace.retries;
    }

    stop(): void {
        this.phase = "stopped";
        this.cancel();
    }

    private async run(regular = false): Promise<void> {
        this.phase = "running";
        const startMs = (this.startedMs = this.clock.monotonicMs());
        if (regular) this.regularRun = { startMs, endMs: Infinity };
        const succeeded = await this.task();
        if (regular)
            this.regularRun = { startMs, endMs: this.clock.monotonicMs() };
        this.next(succeeded);
    }

    private next(succeeded: boolean): void {
        if (this.phase === "stopped") return;
        const { everyMs, soonestMs, retries } = this.pace;

        const retry = !succeeded && this.retriesLeft > 0;
        this.worked ||= succeeded;
        if (succeeded) this.retriesLeft = retries;
        else if (retry) this.retriesLeft--;
        this.runAfter(retry || this.phase === "wanted" ? soonestMs : everyMs);
    }

    private runAfter(sinceStartMs: number): void {
        this.phase = "waiting";
        this.cancel();
        const waitMs = this.startedMs + sinceStartMs - this.clock.monotonicMs();
        this.cancel = this.clock.after(
            Math.max(0, waitMs),
            () => void this.run(sinceStartMs === this.pace.everyMs),
        );
    }
}
