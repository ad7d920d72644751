import { CONFIG } from "../../model/config";

/** Whether the router is being probed more often, and how much longer it may be. */
export interface QuickRouter {
    readonly on: boolean;
    readonly leftMs: number;
}

export const RESTED: QuickRouter = { on: false, leftMs: CONFIG.quickRouterMs };
/** A whole allowance takes five calm minutes to earn. */
const RECOVERY = 0.2;
/** The next chance to stop can be this far off. */
const RESERVE_MS = 2500;

export function nextQuickRouter(
    { on, leftMs: beforeMs }: QuickRouter,
    { wanted, calm }: { wanted: boolean; calm: boolean },
    elapsedMs: number,
): QuickRouter {
    const changeMs = on ? -elapsedMs : calm ? RECOVERY * elapsedMs : 0;
    const leftMs = Math.min(CONFIG.quickRouterMs, beforeMs + changeMs);
    return { on: wanted && leftMs > RESERVE_MS, leftMs };
}
