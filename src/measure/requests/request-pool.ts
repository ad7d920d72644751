import { CONFIG } from "../../model/config";
import type { Target } from "../../model/target";
import type { Cancel, Clock } from "../time/clock";
import type { ProbeRequest, RequestTiming, Transport } from "./transport";

/**
 * Browsers open 6 connections to a host and 256 in all. Past either limit, a
 * probe would wait in a queue and be blamed for it.
 */
const MAX_LINGERING_PER_HOST = 4;
const MAX_LINGERING = 64;

export type Ending =
    | ({ readonly outcome: "answered" } & RequestTiming)
    /** It is void if it says nothing either way. */
    | {
          readonly outcome: "refused" | "abandoned" | "void";
          readonly totalMs: number;
      };

export interface PooledRequest extends Omit<ProbeRequest, "timing"> {
    /** Never rejects. The request is closed by then. */
    readonly ended: Promise<Ending>;
    /** Ends the request, and with it the download of any body. */
    close(): void;
    /** Lets a request that timed out live on for a while, if there is room. */
    linger(): void;
}

/** Owns every request in flight, to keep their number bounded. */
export class RequestPool {
    private readonly open = new Map<PooledRequest, string>();
    private readonly lingering = new Set<PooledRequest>();

    constructor(
        private readonly transport: Transport,
        private readonly clock: Clock,
    ) {}

    send(target: Target): PooledRequest {
        const controller = new AbortController();
        let cancel: Cancel | undefined;
        const startMs = this.clock.monotonicMs();
        const sent = this.transport(target, controller.signal);
        // Closing before the response has ended would drop the connection.
        const ended = sent.answered
            .then(
                async (): Promise<Ending> => ({
                    outcome: "answered",
                    ...(await sent.timing()),
                }),
                async (): Promise<Ending> =>
                    controller.signal.aborted
                        ? {
                              outcome: "abandoned",
                              totalMs: this.clock.monotonicMs() - startMs,
                          }
                        : {
                              outcome: "refused",
                              totalMs: (await sent.timing()).totalMs,
                          },
            )
            .finally(() => request.close());
        const request: PooledRequest = {
            answered: sent.answered,
            hasWaited: (durationMs) => sent.hasWaited(durationMs),
            ended,
            close: () => {
                cancel?.();
                this.open.delete(request);
                this.lingering.delete(request);
                // A reason spares the making of an exception, with its stack trace.
                controller.abort("closed");
            },
            linger: () => {
                if (!this.open.has(request)) return;
                if (!this.hasRoom(target.id)) return request.close();
                this.lingering.add(request);
                cancel = this.clock.after(CONFIG.lingerMs, () =>
                    request.close(),
                );
            },
        };
        this.open.set(request, target.id);
        return request;
    }

    /** Ends one target's requests, or all of them. */
    close(targetId?: string): void {
        for (const [request, id] of this.open) {
            if (targetId === undefined || id === targetId) request.close();
        }
    }

    private hasRoom(targetId: string): boolean {
        const own = [...this.lingering].filter(
            (request) => this.open.get(request) === targetId,
        );
        return (
            this.lingering.size < MAX_LINGERING &&
            own.length < MAX_LINGERING_PER_HOST
        );
    }
}
