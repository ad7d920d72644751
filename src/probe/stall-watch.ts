import type { Clock } from "./transport";

const BEAT_MS = 100;
/** A timer later than this means that the thread was not running. */
export const LATE_MS = 200;
/** After this long away, connections and the network itself may be gone. */
const ASLEEP_MS = 2000;

/**
 * Notices time in which this thread did not run. The monotonic clock counts
 * through sleep on some systems and not on others, so this watches both for a
 * late beat and for the wall clock parting from the monotonic one.
 */
export class StallWatch {
    private stallCount = 0;
    private sleepCount = 0;
    private lastMonotonicMs = 0;
    private lastWallMs = 0;
    private timer: ReturnType<typeof setInterval> | undefined;

    constructor(private readonly clock: Clock) {}

    start(): void {
        this.stop();
        this.lastMonotonicMs = this.clock.monotonicMs();
        this.lastWallMs = this.clock.wallMs();
        this.timer = setInterval(() => this.beat(), BEAT_MS);
    }

    stop(): void {
        clearInterval(this.timer);
    }

    /** Two readings differ if the thread stalled, however briefly, between them. */
    stalls(): number {
        this.beat();
        return this.stallCount;
    }

    /** Two readings differ if there was a sleep, freeze or clock jump between them. */
    sleeps(): number {
        this.beat();
        return this.sleepCount;
    }

    private beat(): void {
        const monotonicMs = this.clock.monotonicMs();
        const wallMs = this.clock.wallMs();
        const elapsedMs = monotonicMs - this.lastMonotonicMs;
        const driftMs = Math.abs(wallMs - this.lastWallMs - elapsedMs);
        const lostMs = Math.max(elapsedMs - BEAT_MS, driftMs);
        if (lostMs > LATE_MS) this.stallCount++;
        if (lostMs > ASLEEP_MS) this.sleepCount++;
        this.lastMonotonicMs = monotonicMs;
        this.lastWallMs = wallMs;
    }
}
