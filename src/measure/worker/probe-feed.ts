import type {
    ClockReading,
    Measurement,
    Probe,
    RoundEnd,
} from "../../model/measurement";
import type { Cancel, Clock } from "../time/clock";

/** A clock reading goes with each round, so that the page wakes once, but within these bounds. */
const MIN_READING_MS = 750;
const MAX_READING_MS = 2500;
const HURRIED_READING_MS = 250;

/** Collects the measurements, and hands them on in batches. */
export class ProbeFeed {
    private probes = new Map<string, Probe>();
    private others: Measurement[] = [];
    private readMs = -Infinity;
    private dueMs = 0;
    private cancel: Cancel | undefined;

    constructor(
        private readonly clock: Clock,
        private readonly readClock: () => ClockReading,
        private readonly send: (measurements: Measurement[]) => void,
    ) {}

    /** Within a batch, a request is reported once, with all that is known of it. */
    addProbe({
        hostId,
        sentMs,
        outcome,
        elapsedMs,
        setUp = false,
        turn,
    }: Omit<Probe, "type">): void {
        const key = `${sentMs} ${hostId}`;
        turn ??= this.probes.get(key)?.turn;
        this.probes.set(key, {
            type: "probe",
            hostId,
            sentMs,
            outcome,
            elapsedMs,
            setUp,
            turn,
        });
    }

    add(measurement: Measurement): void {
        this.others.push(measurement);
    }

    endRound(end: RoundEnd): void {
        this.flush(
            this.clock.monotonicMs() - this.readMs >= MIN_READING_MS,
            end,
        );
    }

    /** Asks for a batch soon, because a verdict may hang on it. */
    hurry(): void {
        if (this.clock.monotonicMs() + HURRIED_READING_MS <= this.dueMs)
            this.flushAfter(HURRIED_READING_MS);
    }

    start(): void {
        this.probes.clear();
        this.others = [];
        this.flushAfter(MAX_READING_MS);
    }

    stop(): void {
        this.cancel?.();
        this.dueMs = -Infinity;
    }

    private flushAfter(waitMs: number): void {
        this.cancel?.();
        this.dueMs = this.clock.monotonicMs() + waitMs;
        this.cancel = this.clock.after(waitMs, () => this.flush(true));
    }

    private flush(withClock: boolean, ...last: Measurement[]): void {
        const batch = [...this.probes.values(), ...this.others.splice(0)];
        this.probes.clear();
        if (withClock) {
            this.readMs = this.clock.monotonicMs();
            this.flushAfter(MAX_READING_MS);
            batch.push(this.readClock());
        }
        this.send([...batch, ...last]);
    }
}
