export type ElectionMessage =
    | { type: "leading"; tabId: string; term: number; sinceMs: number }
    | { type: "who-leads" }
    | { type: "resigned" };

export interface ElectionIo {
    readonly tabId: string;
    post(message: ElectionMessage): void;
    /** Called again with true when a rival gives way, as followers may have heard it. */
    onChange(leading: boolean): void;
}

const REPLY_WAIT_MS = 300;
const MISSED_BEATS = 4;

/**
 * Picks one tab by messages alone, for pages without Web Locks. Silence is
 * counted in beats rather than in time, so that sleep deposes nobody.
 */
export class Election {
    private sinceMs: number | null = null;
    private term = 0;
    private silentBeats = 0;
    private claimTimer: ReturnType<typeof setTimeout>;

    constructor(private readonly io: ElectionIo) {
        this.claimTimer = setTimeout(() => this.claim(), REPLY_WAIT_MS);
        io.post({ type: "who-leads" });
    }

    /** Call once a second, from a timer that hiding the tab does not slow. */
    beat(): void {
        if (this.sinceMs !== null) this.announce();
        else if (++this.silentBeats > MISSED_BEATS) this.claim();
    }

    resign(): void {
        if (this.sinceMs === null) return;
        this.stepDown();
        this.io.post({ type: "resigned" });
    }

    receive(message: ElectionMessage): void {
        if (message.type === "who-leads") return this.announce();
        if (message.type === "resigned") return this.claim();
        clearTimeout(this.claimTimer);
        this.silentBeats = 0;
        if (this.sinceMs !== null) {
            // The later term has the fresher state; within a term, the earlier claim has.
            const advantage =
                this.term - message.term ||
                message.sinceMs - this.sinceMs ||
                message.tabId.localeCompare(this.io.tabId);
            if (advantage > 0) {
                this.announce();
                return this.io.onChange(true);
            }
            this.stepDown();
        }
        this.term = message.term;
    }

    private claim(): void {
        if (this.sinceMs !== null) return;
        this.term++;
        this.sinceMs = Date.now();
        this.announce();
        this.io.onChange(true);
    }

    private stepDown(): void {
        this.sinceMs = null;
        this.silentBeats = 0;
        this.io.onChange(false);
    }

    private announce(): void {
        const { sinceMs, term } = this;
        if (sinceMs !== null)
            this.io.post({
                type: "leading",
                tabId: this.io.tabId,
                term,
                sinceMs,
            });
    }
}
