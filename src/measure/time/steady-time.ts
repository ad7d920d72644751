import type { ClockReading } from "../../model/measurement";
import type { Clock } from "./clock";

/** Times keep their exact distances until the two clocks part by this much. */
const DRIFT_MS = 50;
/** A browser that coarsens its clocks makes them wander by less than this, to and fro. */
const SET_BACK_MS = 500;

/**
 * Turns monotonic times into times like the device's clock's, which go on without
 * a jump when that is set back. A jump ahead is followed: on some systems, sleep looks just the same.
 */
export class SteadyTime {
    /** How far the device's clock lies behind. */
    setBackMs = 0;
    private offsetMs: number;

    constructor(private readonly clock: Clock) {
        this.offsetMs = this.clocksApartMs();
    }

    /** Goes on from where another tab's worker left off. */
    continueFrom({ nowMs, setBackMs }: ClockReading): void {
        const { clock } = this;
        this.setBackMs = Math.max(setBackMs, Math.ceil(nowMs - clock.wallMs()));
        this.offsetMs = this.clocksApartMs() + this.setBackMs;
    }

    of(monotonicMs: number): number {
        const driftMs = this.clocksApartMs() + this.setBackMs - this.offsetMs;
        if (driftMs < -SET_BACK_MS) this.setBackMs -= driftMs;
        else if (Math.abs(driftMs) > DRIFT_MS) this.offsetMs += driftMs;
        return Math.round(monotonicMs) + this.offsetMs;
    }

    now(): number {
        return this.of(this.clock.monotonicMs());
    }

    private clocksApartMs(): number {
        return Math.round(this.clock.wallMs() - this.clock.monotonicMs());
    }
}
