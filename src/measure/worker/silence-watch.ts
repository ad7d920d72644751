import { quantile } from "../../model/figures/statistics";
import type { Clock } from "../time/clock";

/** Under a drop's least length, so that a check can show a silence to be none. */
const SILENCE_MS = 600;
const SILENCE_PROBES = 3;
/** A silence this long leaves connections stuck. */
const OUTAGE_MS = 3000;

export interface SilenceListener {
    /** Called for each probe that is sent into a silence. */
    onSilence(): void;
    onReturn(): void;
}

/** Notices at once that no internet host answers, long before the page could say why. */
export class SilenceWatch {
    /** When an internet host last answered, on the monotonic clock. */
    answeredMs = -Infinity;
    /** When the last silence ended. */
    returnedMs = -Infinity;
    /** The same for one that left connections stuck. */
    outageEndMs = -Infinity;
    silent = false;
    private unanswered = 0;
    private sinceMs = 0;
    /** How long the latest refusals took, of hosts that have answered before. */
    private refusalsMs: number[] = [];

    constructor(
        private readonly clock: Clock,
        private readonly listener: SilenceListener,
    ) {}

    noteSent(): void {
        const nowMs = this.clock.monotonicMs();
        if (this.unanswered++ === 0) this.sinceMs = nowMs;
        this.silent =
            this.unanswered > SILENCE_PROBES &&
            nowMs - this.sinceMs >= SILENCE_MS;
        if (this.silent) this.listener.onSilence();
    }

    noteRefusal(elapsedMs: number): void {
        this.refusalsMs = [
            ...this.refusalsMs.slice(1 - SILENCE_PROBES),
            elapsedMs,
        ];
    }

    /** Whether several internet hosts have failed since the last answer, and most of them that quickly. */
    failsWithin(limitMs: number): boolean {
        return (
            this.refusalsMs.length > 1 &&
            (quantile(this.refusalsMs, 0.5) ?? Infinity) < limitMs
        );
    }

    /**
     * If even this host `hadMissed` a probe, every connection has died, as under a new address.
     * Otherwise only its own wait counts, since few hosts leave long gaps between their turns.
     */
    noteAnswer(hadMissed: boolean, sentMs: number): void {
        this.answeredMs = this.clock.monotonicMs();
        if (this.silent) {
            this.returnedMs = this.answeredMs;
            if (hadMissed || this.answeredMs - sentMs >= OUTAGE_MS)
                this.outageEndMs = this.answeredMs;
            this.listener.onReturn();
        }
        this.reset();
    }

    reset(): void {
        this.unanswered = 0;
        this.refusalsMs = [];
        this.silent = false;
    }
}
