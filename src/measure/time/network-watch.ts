// Requests pass through a process of the browser's own. On a busy device that can
// starve while this thread runs, which looks just like a fault of the line.
import { mean } from "../../model/figures/statistics";
import { LEAST_LAG_MS } from "../../model/measurement";
import type { Clock } from "./clock";

/** An echo takes a few milliseconds. One that takes longer than this met a stall. */
const STALL_MS = 60;
/** After a stall this long, the requests that piled up take a while to clear. */
const LONG_STALL_MS = 300;
const BACKLOG_MS = 1000;
/** Even a slow device is this quick when it is idle. */
const IDLE_ECHO_MS = 10;
const ECHO_EVERY_MS = 300;
const LATE_IN_ROW = 3;
const LAG_ECHOES = 20;
/** For how long echoes are sent after a suspicion, and after a long stall. */
const WATCH_MS = { suspected: 4000, stalled: 60_000 };

/** Times an echo that goes to the browser's network process and no further, whenever answers are late. */
export class NetworkWatch {
    private endedStallsMs = 0;
    private backlogFromMs = -Infinity;
    private echo: { sentMs: number; back: Promise<void> } | null = null;
    private lastBackMs = -Infinity;
    private watchUntilMs = -Infinity;
    private watching = false;
    private lateInRow = 0;
    private echoesMs: number[] = [];
    private quickestMs = IDLE_ECHO_MS;

    constructor(
        private readonly send: () => Promise<void>,
        private readonly clock: Clock,
    ) {}

    /** All the time so far for which the process is known to have stalled. */
    stalledMs(): number {
        const nowMs = this.clock.monotonicMs();
        const outMs = nowMs - (this.echo?.sentMs ?? nowMs);
        return this.endedStallsMs + (outMs > STALL_MS ? outMs : 0);
    }

    /** How much longer the latest echoes took than the quickest ever. Each request is at least that late. */
    lagMs(): number {
        return this.watching ? (mean(this.echoesMs) ?? 0) - this.quickestMs : 0;
    }

    /** Whether a long stall is going on, or has only just ended. */
    congested(): boolean {
        const nowMs = this.clock.monotonicMs();
        return (
            nowMs - (this.echo?.sentMs ?? nowMs) > LONG_STALL_MS ||
            nowMs - this.backlogFromMs < BACKLOG_MS
        );
    }

    /** Whether the process is running now. */
    async responds(): Promise<boolean> {
        if (this.clock.monotonicMs() - this.lastBackMs < STALL_MS) return true;
        return this.clock.within(
            this.sendEcho().then(() => true),
            LONG_STALL_MS,
            false,
        );
    }

    /** Lone late answers are common. A stall makes several in a row. */
    noteAnswer(excessMs: number): void {
        this.lateInRow = excessMs > STALL_MS ? this.lateInRow + 1 : 0;
        if (this.lateInRow >= LATE_IN_ROW) this.suspect();
    }

    suspect(): void {
        this.watchFor(WATCH_MS.suspected);
    }

    stop(): void {
        this.watchUntilMs = -Infinity;
    }

    private watchFor(durationMs: number): void {
        this.watchUntilMs = Math.max(
            this.watchUntilMs,
            this.clock.monotonicMs() + durationMs,
        );
        if (!this.watching) void this.watch();
    }

    private async watch(): Promise<void> {
        this.watching = true;
        while (this.clock.monotonicMs() < this.watchUntilMs) {
            await this.sendEcho();
            await this.clock.sleep(this.congested() ? STALL_MS : ECHO_EVERY_MS);
        }
        this.watching = false;
    }

    private sendEcho(): Promise<void> {
        const sentMs = this.clock.monotonicMs();
        this.echo ??= {
            sentMs,
            back: this.send().then(() => {
                this.endedStallsMs = this.stalledMs();
                this.echo = null;
                this.lastBackMs = this.clock.monotonicMs();
                this.echoesMs = [
                    ...this.echoesMs,
                    Math.min(STALL_MS, this.lastBackMs - sentMs),
                ].slice(-LAG_ECHOES);
                this.quickestMs = Math.min(this.quickestMs, ...this.echoesMs);
                if (this.lagMs() > LEAST_LAG_MS) this.suspect();
                if (this.lastBackMs - sentMs <= LONG_STALL_MS) return;
                this.backlogFromMs = this.lastBackMs;
                this.watchFor(WATCH_MS.stalled);
            }),
        };
        return this.echo.back;
    }
}
