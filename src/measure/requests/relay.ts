// On an HTTPS page, a worker may not fetch local addresses, but the
// page may. The worker keeps the beat and the timeout, since a hidden page's
// timers are throttled; the page only sends the request and times it.
import type { RelayOrder, RelayReport } from "../messages";
import { SYSTEM_CLOCK } from "../time/clock";
import type { ProbeRequest, Transport } from "./transport";

/** A page that takes longer to reply was too busy to have seen an answer. */
const PAGE_REPLY_MS = 100;

/** The worker's end. */
export class RelayClient {
    private nextId = 0;
    private readonly listeners = new Map<
        number,
        (report: RelayReport) => void
    >();

    constructor(private readonly post: (order: RelayOrder) => void) {}

    readonly transport: Transport = (target, signal) => {
        const requestId = this.nextId++;
        let timing = { latencyMs: 0, totalMs: 0 };
        let onWaited: ((waited: boolean) => void) | undefined;
        const answered = new Promise<void>((resolve, reject) => {
            const fail = (): void =>
                reject(new Error("The page got no answer."));
            this.listeners.set(requestId, (report) => {
                if (report.type === "relay-waited")
                    return onWaited?.(report.waited);
                timing = report.timing;
                if (report.type === "relay-failed") fail();
                else resolve();
            });
            signal.addEventListener("abort", () => {
                this.listeners.delete(requestId);
                this.post({ type: "relay-abort", requestId });
                fail();
            });
        });
        this.post({ type: "relay-send", requestId, target });
        return {
            answered,
            timing: () => Promise.resolve(timing),
            hasWaited: (waitedMs) => {
                const reply = new Promise<boolean>(
                    (resolve) => (onWaited = resolve),
                );
                this.post({ type: "relay-ask", requestId, waitedMs });
                return SYSTEM_CLOCK.within(reply, PAGE_REPLY_MS, false);
            },
        };
    };

    receive(report: RelayReport): void {
        this.listeners.get(report.requestId)?.(report);
    }
}

interface Relayed {
    readonly controller: AbortController;
    readonly request: ProbeRequest;
    answered: boolean;
}

/** The page's end. */
export class RelayServer {
    private readonly open = new Map<number, Relayed>();

    constructor(
        private readonly transport: Transport,
        private readonly post: (report: RelayReport) => void,
    ) {}

    async receive(order: RelayOrder): Promise<void> {
        const { requestId } = order;
        const known = this.open.get(requestId);
        if (order.type === "relay-abort") {
            known?.controller.abort();
            this.open.delete(requestId);
        } else if (order.type === "relay-ask") {
            const waited =
                !!known &&
                !known.answered &&
                (await known.request.hasWaited(order.waitedMs));
            this.post({ type: "relay-waited", requestId, waited });
        } else {
            const controller = new AbortController();
            const request = this.transport(order.target, controller.signal);
            const relayed = { controller, request, answered: false };
            this.open.set(requestId, relayed);
            relayed.answered = await request.answered.then(
                () => true,
                () => false,
            );
            const type = relayed.answered ? "relay-answered" : "relay-failed";
            this.post({ type, requestId, timing: await request.timing() });
        }
    }
}
