import { createClock } from "../../../src/measure/time/clock";

/** Lets all promises that can settle do so. */
const settle = () => new Promise((resolve) => process.nextTick(resolve));

/** A device's clocks and timers, which run as fast as the work allows. */
export class VirtualTime {
    /** The timers, the next one last. */
    #timers = [];
    #sleptMs = 0;
    #wrongByMs = 0;

    /** `nowMs` is the true time. */
    constructor(nowMs) {
        this.nowMs = nowMs;
        this.clock = createClock({
            monotonicMs: () => this.nowMs - this.#sleptMs,
            wallMs: () => this.nowMs + this.#wrongByMs,
            after: (delayMs, action) => this.#add(delayMs, action),
        });
    }

    /** As on Linux and macOS, the monotonic clock stands still meanwhile. */
    sleep(durationMs) {
        this.nowMs += durationMs;
        this.#sleptMs += durationMs;
    }

    setClock(byMs) {
        this.#wrongByMs += byMs;
    }

    async runUntil(endMs) {
        await settle();
        while (this.#timers.at(-1)?.dueMs + this.#sleptMs <= endMs) {
            const { dueMs, action } = this.#timers.pop();
            this.nowMs = dueMs + this.#sleptMs;
            action();
            await settle();
        }
        this.nowMs = Math.max(this.nowMs, endMs);
    }

    #add(delayMs, action) {
        const timers = this.#timers;
        const timer = { dueMs: this.clock.monotonicMs() + delayMs, action };
        let [low, high] = [0, timers.length];
        while (low < high) {
            const middle = (low + high) >> 1;
            if (timers[middle].dueMs > timer.dueMs) low = middle + 1;
            else high = middle;
        }
        timers.splice(low, 0, timer);
        return () => {
            const index = timers.lastIndexOf(timer);
            if (index >= 0) timers.splice(index, 1);
        };
    }
}
