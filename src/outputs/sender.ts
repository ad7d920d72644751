import type { Clock } from "../measure/time/clock";
import type { OutputName } from "../settings/config/outputs";
import type { Delivery } from "./delivery";
import { Endpoint, type OutputRequest } from "./endpoint";
import { Results } from "./results";

/** A request, and the outbox's entries that it stands for. */
export interface Batch {
    readonly keys: readonly number[];
    readonly request: OutputRequest;
    /** What remains of a payload of metrics that is too long for one request. */
    readonly rest?: string;
}

const BACK_OFF_MS = { first: 5000, longest: 300_000 };
const LONGEST_ASKED_MS = 86_400_000;
/** Between two turns of deliveries, so that a backlog leaves the line to the probes. */
const PACE_MS = 1000;

export const isSettled = (outcome: string): boolean =>
    outcome !== "deferred" && outcome !== "unreached";

/** Sends one output's requests, one at a time, and knows when the next may go. */
export class Sender {
    readonly results: Results;
    private endpoint: Endpoint | undefined;

    constructor(
        private readonly clock: Clock,
        name: OutputName,
        id = "",
    ) {
        this.results = new Results(name, id);
    }

    ready(address: string, gapMs = PACE_MS): boolean {
        const nowMs = this.clock.wallMs();
        const { last, waitMs } = this.results.read(address);
        // A clock that was set back must not put it off.
        return (
            !last ||
            nowMs < last.timeMs ||
            nowMs >= last.timeMs + Math.max(waitMs, gapMs)
        );
    }

    /** The reason for backing off may have passed. A wait that the server asked for stands. */
    hurry(address: string): void {
        if (this.results.read(address).last?.outcome === "unreached")
            this.results.change(address, { failures: 0, waitMs: 0 });
    }

    async send(address: string, request: OutputRequest): Promise<Delivery> {
        if (this.endpoint?.address !== address)
            this.endpoint = new Endpoint(address, this.clock);
        const { endpoint } = this;
        endpoint.readable = this.results.read(address).readable;
        const sentMs = this.clock.wallMs();
        const delivery = await endpoint.send(request);
        const { outcome, text, retryAfterMs = 0 } = delivery;
        // Read only now, since `hurry` may have been called while the request was out.
        const failures = isSettled(outcome)
            ? 0
            : this.results.read(address).failures + 1;
        // Many sites lose one server together, and must not all come back in the same second.
        const backOffMs =
            failures &&
            Math.min(
                BACK_OFF_MS.longest,
                BACK_OFF_MS.first * 2 ** (failures - 1),
            ) *
                (1 + Math.random() / 4);
        this.results.change(address, {
            readable: endpoint.readable,
            // A beat that waited for its answer must not put off the next.
            last: {
                timeMs:
                    isSettled(outcome) || request.body === undefined
                        ? sentMs
                        : this.clock.wallMs(),
                outcome,
                text,
            },
            failures,
            waitMs: Math.max(
                backOffMs,
                Math.min(retryAfterMs, LONGEST_ASKED_MS),
            ),
            asked: retryAfterMs > 0,
        });
        return delivery;
    }

    /** Finds out afresh what the server allows. Success ends any wait. */
    async test(address: string, request: OutputRequest): Promise<Delivery> {
        const endpoint = new Endpoint(address, this.clock);
        const delivery = await endpoint.send(request, true);
        const { outcome } = delivery;
        if (outcome !== "unreached")
            this.results.change(address, {
                readable: endpoint.readable,
                ...(isSettled(outcome) && {
                    failures: 0,
                    waitMs: 0,
                    asked: false,
                }),
            });
        return delivery;
    }
}
