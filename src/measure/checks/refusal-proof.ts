// A router with no page that a browser may read still refuses, and that has crossed
// the link. But a blocker or a missing route fails in the same way without touching
// the network. Only the time tells them apart.
import { median, quantile, QUARTILES } from "../../model/figures/statistics";
import { DETECTED_GATEWAY } from "../../model/target";
import type { ProbeIo } from "../worker/probe-io";
import { tryOnce } from "./try-once";

/** An absent neighbour fails after about 3 s, when the device gives up asking for it. */
export const SLOWEST_REFUSAL_MS = 2500;
/** A refusal must take this much longer than the controls so far this many times, and may fail to a few times. */
const PROOF = { leadMs: 1.2, pairs: 12, misses: 2 };
/** A blocked request is a little more work than the control, and on a busy device that takes milliseconds. So the lead grows by this share of the control's time beyond this. */
const BUSY = { share: 0.75, controlMs: 5 };
/** No noise gives such a lead, so a pair that has it counts for several. */
const CLEAR = { leadMs: 100, pairs: 4 };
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
export const controlMs = (io: ProbeIo, url: string): Promise<number> =>
    timeToEndMs(io, atPort(url, PORTS.blocked));

async function timeToEndMs(io: ProbeIo, url: string): Promise<number> {
    const ending = await tryOnce(io, url, SLOWEST_REFUSAL_MS, DETECTED_GATEWAY);
    return ending?.totalMs ?? Infinity;
}

export const outlasts = (refusalMs: number, controlMs: number): boolean =>
    refusalMs >= controlMs + PROOF.leadMs;

function clearlyOutlasts(refusalMs: number, controlMs: number): boolean {
    const noiseMs = BUSY.share * Math.max(0, controlMs - BUSY.controlMs);
    return outlasts(refusalMs, controlMs + Math.min(noiseMs, CLEAR.leadMs));
}

/** Null unless the address keeps refusing, and clearly more slowly than the control, which by default the browser itself turns down. */
export async function proveRefusal(
    io: ProbeIo,
    url: string,
    controlUrl = atPort(url, PORTS.blocked),
): Promise<RefusalProof | null> {
    const refusalsMs: number[] = [];
    const controlsMs: number[] = [];
    let [wins, misses] = [0, 0];
    while (wins < PROOF.pairs) {
        await io.clock.sleep(STEP_MS);
        if (!io.mayUseRefusals()) return null;
        // The first request after a pause is the slower one, and that must not favour the refusal.
        controlsMs.push(await timeToEndMs(io, controlUrl));
        const ownMs = median(controlsMs) ?? 0;
        const ending = await tryOnce(
            io,
            url,
            SLOWEST_REFUSAL_MS,
            DETECTED_GATEWAY,
        );
        if (ending?.outcome !== "refused") return null;

        refusalsMs.push(ending.totalMs);
        if (ending.totalMs > ownMs + CLEAR.leadMs) wins += CLEAR.pairs;
        else if (clearlyOutlasts(ending.totalMs, ownMs)) wins++;
        else if (++misses > PROOF.misses) return null;
    }
    // On a busy device a blocker can win by chance, but its quickest refusals are as quick as the controls.
    const quickMs = (timesMs: readonly number[]): number =>
        quantile(timesMs, QUARTILES.lower) ?? 0;
    if (!clearlyOutlasts(quickMs(refusalsMs), quickMs(controlsMs))) return null;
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
