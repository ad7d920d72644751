/** The worker reports more often than this, and other tabs wait longer before they take over. */
export const AWAY_MS = 3500;
/** Time for word of another leader to arrive. */
const HOLD_MS = 500;

/**
 * A leader that was frozen wakes to its worker's reports before it learns that it
 * was replaced. So after any absence they are held back for a moment.
 */
export class WakeGate<Report> {
    private held: Report[] = [];
    private lastMs: number | null = null;
    private doubtUntilMs = -Infinity;

    constructor(private readonly nowMs: () => number) {}

    /** Whether another tab may have taken over unnoticed. */
    get inDoubt(): boolean {
        return this.held.length > 0 || this.wasAway();
    }

    /** Returns the reports that may pass now. Timers cannot do this, as a hidden page's are throttled. */
    pass(report: Report): Report[] {
        if (this.wasAway()) this.doubtUntilMs = this.nowMs() + HOLD_MS;
        this.lastMs = this.nowMs();
        this.held.push(report);
        return this.lastMs < this.doubtUntilMs ? [] : this.held.splice(0);
    }

    /** Call when the worker is stopped. */
    reset(): void {
        this.held = [];
        this.lastMs = null;
    }

    private wasAway(): boolean {
        return this.lastMs !== null && this.nowMs() - this.lastMs > AWAY_MS;
    }
}
