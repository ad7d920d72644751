import { roundLatency, type Sample } from "../../model/sample";
import type { Clock } from "../time/clock";
import type { PooledRequest } from "./request-pool";

/** How much of the timeout may be lost to handing a request to another thread. */
const HANDOVER_MS = 50;

/** Awaits one request. Null means that the outcome says nothing of the host. */
export async function probe(
    request: PooledRequest,
    timeoutMs: number,
    clock: Clock,
): Promise<Sample | null> {
    const answered = request.answered.then(
        () => "ok" as const,
        () => "error" as const,
    );
    const status = await clock.within(answered, timeoutMs, "timeout" as const);
    if (status === "timeout") {
        const real = await request.hasWaited(timeoutMs - HANDOVER_MS);
        request.linger();
        return real ? { status } : null;
    }
    const ending = await request.ended;
    if (ending.outcome === "void") return null;
    if (ending.outcome !== "answered") return { status: "error" };
    const { latencyMs } = ending;
    return latencyMs > timeoutMs
        ? { status: "timeout" }
        : { status: "ok", latencyMs: roundLatency(latencyMs) };
}
