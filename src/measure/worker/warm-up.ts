import { probe } from "../requests/probe";
import type { PooledRequest } from "../requests/request-pool";
import type { Clock } from "../time/clock";

type Connection =
    | { readonly phase: "cold" | "warm" | "retired" }
    | {
          readonly phase: "warming";
          readonly patientUntilMs: number;
          readonly ended: Promise<unknown>;
      };

/** A new connection takes about three round trips, the last being the answer. */
const patienceMs = (timeoutMs: number): number =>
    Math.max(2.5 * timeoutMs, 2000);

/** Keeps a host's probes back until one unrecorded request has paid for DNS, TCP and TLS. */
export class WarmUp {
    private connection: Connection = { phase: "cold" };
    private excusedUntilMs = -Infinity;

    constructor(
        private readonly send: () => PooledRequest,
        private readonly clock: Clock,
    ) {}

    get phase(): Connection["phase"] {
        return this.connection.phase;
    }

    /** Null unless its request is out. */
    get pending(): Promise<unknown> | null {
        return this.connection.phase === "warming"
            ? this.connection.ended
            : null;
    }

    /** Asks for a new one. For `graceMs`, one that fails is repeated, so that the silence is not recorded. */
    reset(graceMs: number): void {
        this.connection = { phase: "cold" };
        this.excusedUntilMs = this.clock.monotonicMs() + graceMs;
    }

    retire(): void {
        this.connection = { phase: "retired" };
    }

    start(timeoutMs: number): void {
        const request = this.send();
        const warming: Connection = {
            phase: "warming",
            patientUntilMs: this.clock.monotonicMs() + patienceMs(timeoutMs),
            ended: request.ended,
        };
        this.connection = warming;
        void probe(request, timeoutMs, this.clock);
        const settle = (answered: boolean): void => {
            if (this.connection !== warming) return;
            this.connection = {
                phase: answered || !this.excused() ? "warm" : "cold",
            };
        };
        request.answered.then(
            () => settle(true),
            () => settle(false),
        );
    }

    /** Whether a probe may go. If one is still needed, this starts it. */
    ready(timeoutMs: number): boolean {
        const { connection } = this;
        if (connection.phase === "warm") return true;
        if (connection.phase === "retired") return false;
        if (connection.phase === "warming") {
            if (this.clock.monotonicMs() < connection.patientUntilMs)
                return false;
            if (!this.excused()) return true;
        }
        this.start(timeoutMs);
        return false;
    }

    private excused(): boolean {
        return this.clock.monotonicMs() < this.excusedUntilMs;
    }
}
