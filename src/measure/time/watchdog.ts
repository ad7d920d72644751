import type { Cancel, Clock } from "./clock";

const LOOK_EVERY_MS = 1000;
/** After a sleep or a freeze, the first looks can come before the messages that waited. */
const LEAST_LOOKS = 3;

/** A worker that ends or hangs tells nobody, so its silence has to be noticed. */
export class Watchdog {
    private cancel: Cancel | undefined;
    private looks = 0;
    private silentSinceMs = 0;

    constructor(
        private readonly clock: Clock,
        private readonly limitMs: number,
        private readonly onSilence: () => void,
    ) {}

    /** Call on each sign of life. */
    feed(): void {
        this.looks = 0;
    }

    start(): void {
        this.cancel ??= this.clock.after(LOOK_EVERY_MS, () => this.look());
    }

    stop(): void {
        this.cancel?.();
        this.cancel = undefined;
        this.feed();
    }

    private look(): void {
        const nowMs = this.clock.monotonicMs();
        this.cancel = undefined;
        this.start();
        if (this.looks++ === 0) this.silentSinceMs = nowMs;
        if (
            this.looks < LEAST_LOOKS ||
            nowMs - this.silentSinceMs < this.limitMs
        )
            return;
        this.feed();
        this.onSilence();
    }
}
