import { CONFIG } from "../../model/config";
import type { Target } from "../../model/target";
import { formatMs } from "../../wording/format";
import { createFetchTransport } from "../requests/fetch-transport";
import { localFetchOptions } from "../requests/local-route";
import { probe } from "../requests/probe";
import { RequestPool } from "../requests/request-pool";
import { SYSTEM_CLOCK } from "../time/clock";
import { likelyCauses } from "./failure-causes";
import type { LocalAccess } from "./local-access";

let pool: RequestPool | undefined;

/** Probes a target once, after a warm-up, and says what came of it. */
export async function tryTarget(
    target: Target,
    timeoutMs: number,
    access: LocalAccess,
): Promise<{ ok: boolean; text: string }> {
    pool ??= new RequestPool(
        createFetchTransport(localFetchOptions),
        SYSTEM_CLOCK,
    );
    const patienceMs = timeoutMs + CONFIG.lingerMs;
    let sample = await probe(pool.send(target), patienceMs, SYSTEM_CLOCK);
    if (sample?.status === "ok")
        sample = await probe(pool.send(target), patienceMs, SYSTEM_CLOCK);
    if (sample?.status === "ok") {
        const ok = sample.latencyMs <= timeoutMs;
        const late = ok ? "" : `, which is past the timeout of ${timeoutMs} ms`;
        return {
            ok,
            text: `Reachable in ${formatMs(sample.latencyMs)} ms${late}.`,
        };
    }
    const refusal =
        sample?.status === "error" && target.role === "gateway"
            ? " A router that only refuses can still be watched: its row will say so."
            : "";
    const outcome =
        sample?.status === "error"
            ? "The request failed"
            : `No answer in ${Math.round(patienceMs / 1000)} s`;
    const certificate = target.url.startsWith("https:")
        ? " It also needs a certificate that this browser trusts."
        : "";
    return {
        ok: false,
        text: `${outcome}. ${likelyCauses(target, access)}${certificate}${refusal}`,
    };
}
