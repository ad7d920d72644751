import { CONFIG } from "../../model/config";
import { quantile } from "../../model/figures/statistics";

/** Servers close a connection that has been idle for as little as 5 s. */
export const IDLE_MS = 4500;
const REMEMBERED = 8;
const LATELY = 3;
/** Fewer requests do not show how much a host varies. */
const TELLING = 6;

/**
 * The browser does not say when it opens a connection. But that takes two to
 * four round trips instead of one, so it shows against the host's usual time.
 */
export class SetUpGuess {
    private warmMs: number[] = [];
    private bestMs = Infinity;

    /** Takes the time of a request that found its connection open. */
    learn(totalMs: number): void {
        this.warmMs = [...this.warmMs.slice(1 - REMEMBERED), totalMs];
        this.bestMs = Math.min(this.bestMs, totalMs);
    }

    /** Endless while it is unknown. */
    get usualMs(): number {
        return Math.min(...this.warmMs);
    }

    /** How far its last few requests all lay above its best. */
    get gainedMs(): number {
        return Math.min(...this.warmMs.slice(-LATELY)) - this.bestMs;
    }

    /** What it takes at a bad moment, one outlier aside. Endless while that is unknown. */
    get slowishMs(): number {
        return (
            (this.warmMs.length >= TELLING && quantile(this.warmMs, 0.9)) ||
            Infinity
        );
    }

    /** How much longer than usual a request took, or 0 while that is unknown. */
    excessMs(totalMs: number): number {
        return Math.max(0, totalMs - this.usualMs);
    }

    /** Whether a request's time is better explained by a new connection than by the host. */
    explains(totalMs: number, timeoutMs: number, idle: boolean): boolean {
        const { usualMs } = this;
        const [longer, late] = [totalMs > 1.8 * usualMs, totalMs > timeoutMs];
        // A much shorter time means that the usual one is unknown or out of date.
        if (idle) return longer || late || totalMs < 0.6 * usualMs;
        return longer && late && totalMs <= this.limitMs(timeoutMs, idle);
    }

    /** The longest that a new connection could make a request. */
    limitMs(timeoutMs: number, idle: boolean): number {
        if (idle) return timeoutMs + CONFIG.lingerMs;
        return this.warmMs.length > 0 ? 4.5 * this.usualMs + 50 : 0;
    }
}
