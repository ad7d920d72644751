import type { Sample } from "../core/sample";
import type { Target } from "../core/target";
import { probe } from "./probe";
import type { PooledRequest, RequestPool } from "./request-pool";
import type { StallWatch } from "./stall-watch";
import type { Clock } from "./transport";

export interface ProbeIo {
    readonly clock: Clock;
    readonly pool: RequestPool;
    readonly watch: StallWatch;
}

type Connection =
    | { readonly phase: "cold" | "warm" | "retired" }
    | { readonly phase: "warming"; readonly patientUntilMs: number };

/** A new connection takes about three round trips, the last being the answer. */
const patienceMs = (timeoutMs: number): number =>
    Math.max(2.5 * timeoutMs, 2000);

/** Takes one host's samples, and knows when a request must not count as one. */
export class HostProber {
    private connection: Connection = { phase: "cold" };
    private answering = false;
    private excusedUntilMs = -Infinity;
    /** Goes up whenever the requests in flight stop being valid. */
    private epoch = 0;

    constructor(
        public target: Target,
        public reached: boolean,
        private readonly io: ProbeIo,
    ) {}

    get cold(): boolean {
        return this.connection.phase === "cold";
    }

    /**
     * Drops the requests in flight and asks for a new warm-up. A host that was
     * answering may then stay silent for `graceMs` without being recorded.
     */
    reset(graceMs = 0): void {
        this.epoch++;
        this.connection = { phase: "cold" };
        this.excusedUntilMs = this.answering
            ? this.io.clock.monotonicMs() + graceMs
            : -Infinity;
        this.io.pool.close(this.target.id);
    }

    /** Stops for good, even if the round under way still holds a turn for it. */
    retire(): void {
        this.reset();
        this.connection = { phase: "retired" };
    }

    /** Sends the unrecorded request that pays for DNS, TCP and TLS. */
    warmUp(timeoutMs: number): void {
        const warming: Connection = {
            phase: "warming",
            patientUntilMs: this.io.clock.monotonicMs() + patienceMs(timeoutMs),
        };
        this.connection = warming;
        const request = this.send();
        void probe(request, timeoutMs);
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

    /** Resolves to null when the host was not measured. Never rejects. */
    async sample(timeoutMs: number): Promise<Sample | null> {
        if (!this.ready(timeoutMs)) return null;
        const { epoch } = this;
        const sample = await this.io.watch.guard(() =>
            probe(this.send(), timeoutMs),
        );
        if (!sample || epoch !== this.epoch) return null;
        this.answering = sample.status === "ok";
        return this.reached ? sample : { status: "unreached" };
    }

    private ready(timeoutMs: number): boolean {
        const { connection } = this;
        if (connection.phase === "warm") return true;
        if (connection.phase === "retired") return false;
        if (connection.phase === "warming") {
            if (this.io.clock.monotonicMs() < connection.patientUntilMs)
                return false;
            if (!this.excused()) return true;
        }
        this.warmUp(timeoutMs);
        return false;
    }

    private excused(): boolean {
        return this.io.clock.monotonicMs() < this.excusedUntilMs;
    }

    private send(): PooledRequest {
        const request = this.io.pool.send(this.target);
        request.answered.then(
            () => (this.reached = true),
            () => undefined,
        );
        return request;
    }
}
