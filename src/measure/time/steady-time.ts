import type { Clock } from "../requests/transport";

const DRIFT_MS = 50;

/** Turns monotonic times into wall-clock times that keep their exact distances, until the clocks part. */
export class WallTime {
    private offsetMs = 0;

    constructor(private readonly clock: Clock) {}

    of(monotonicMs: number): number {
        const { clock } = this;
        const offsetMs = Math.round(clock.wallMs() - clock.monotonicMs());
        if (Math.abs(offsetMs - this.offsetMs) > DRIFT_MS)
            this.offsetMs = offsetMs;
        return Math.round(monotonicMs) + this.offsetMs;
    }

    now(): number {
        return this.of(this.clock.monotonicMs());
    }
}
