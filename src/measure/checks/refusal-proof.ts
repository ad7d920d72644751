// A router with no page that a browser may read still refuses, and that has crossed
// the link. But a blocker or a missing route fails in the same way without touching
// the network. Only the time tells them apart.
import { median } from "../../model/figures/statistics";
import { DETECTED_GATEWAY } from "../../model/target";
import type { ProbeIo } from "../worker/probe-io";
import { tryOnce } from "./try-once";

/** An absent neighbour fails after about 3 s, when the device gives up asking for it. */
export const SLOWEST_REFUSAL_MS = 2500;
/** A refusal scores a point if it takes this much longer than the controls so far, and loses more if not. */
const SCORE = { leadMs: 1.2, miss: 1.5 };
/** The scores that end a proof, and the most pairs that it may take. A busy device causes misses, but cannot make wins last. */
const PROOF = { passed: 12, failed: -4, pairs: 40 };
/** No noise gives such a lead, so a pair that has it scores more. */
const CLEAR = { leadMs: 100, score: 4 };
const CLOSED_PORT_TRIES = 3;
const STEP_MS = 30;
/** The bar lies halfway between the controls and the refusals, but no further above the controls than this. */
const MOST_MARGIN_MS = 3;
/** No browser connects to the first port. Hardly any device listens on the second. */
const PORTS = { blocked: "1", closed: "65535" };
/** Windows is documented to repeat a refused SYN at this interval. Its timers can add this much in all. */
export const REPEATED_SYN = { everyMs: 500, slackMs: 40 };

export interface RefusalProof {
    /** A quicker failure has not touched the network. */
    readonly barMs: number;
    readonly quickestMs: number;
}

function atPort(address: string, port: string): string {
    const url = new URL(address);
    url.port = port;
    return url.href;
}

/** How long this browser now takes to turn down a request to that host by itself. */
export async function controlMs(io: ProbeIo, url: string): Promise<number> {
    const ending = await tryOnce(
        io,
        atPort(url, PORTS.blocked),
        SLOWEST_REFUSAL_MS,
        DETECTED_GATEWAY,
    );
    return ending?.totalMs ?? Infinity;
}

export const outlasts = (refusalMs: number, controlMs: number): boolean =>
    refusalMs >= controlMs + SCORE.leadMs;

/** Null unless the address keeps refusing, and clearly more slowly than the browser itself does. */
export async function proveRefusal(
    io: ProbeIo,
    url: string,
): Promise<RefusalProof | null> {
    const refusalsMs: number[] = [];
    const controlsMs: number[] = [];
    let score = 0;
    while (score < PROOF.passed) {
        if (score <= PROOF.failed || refusalsMs.length >= PROOF.pairs)
            return null;
        await io.clock.sleep(STEP_MS);
        if (!io.mayUseRefusals()) return null;
        // The first request after a pause is the slower one, and that must not favour the refusal.
        controlsMs.push(await controlMs(io, url));
        const ownMs = median(controlsMs) ?? 0;
        const ending = await tryOnce(
            io,
            url,
            SLOWEST_REFUSAL_MS,
            DETECTED_GATEWAY,
        );
        if (ending?.outcome !== "refused") return null;

        refusalsMs.push(ending.totalMs);
        if (ending.totalMs > ownMs + CLEAR.leadMs) score += CLEAR.score;
        else score += outlasts(ending.totalMs, ownMs) ? 1 : -SCORE.miss;
    }
    const usualMs = median(controlsMs) ?? 0;
    const leadMs = (median(refusalsMs) ?? 0) - usualMs;
    return {
        barMs: usualMs + Math.min(MOST_MARGIN_MS, leadMs / 2),
        quickestMs: Math.min(...refusalsMs),
    };
}

/** One round trip to whatever answers for that address, without the time that its page takes. Null if a closed port shows nothing. */
export async function closedPortMs(
    io: ProbeIo,
    url: string,
): Promise<number | null> {
    const timesMs: number[] = [];
    while (timesMs.length < CLOSED_PORT_TRIES) {
        const ending = await tryOnce(
            io,
            atPort(url, PORTS.closed),
            SLOWEST_REFUSAL_MS,
            DETECTED_GATEWAY,
        );
        if (!ending || !io.mayUseRefusals()) return null;
        const { everyMs, slackMs } = REPEATED_SYN;
        if (ending.outcome === "refused" && ending.totalMs >= everyMs)
            return Math.max(0, (ending.totalMs % everyMs) - slackMs);
        timesMs.push(ending.totalMs);
    }
    return Math.min(...timesMs);
}
