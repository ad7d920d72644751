import { CONFIG } from "../../model/config";

/** Whether the router is being probed more often, and how much longer it may be. */
export class QuickRouter {
    on = false;
    leftMs: number = CONFIG.quickRouterMs;
}

/** A whole allowance takes five calm minutes to earn. */
const RECOVERY = 0.2;
/** The next chance to stop can be this far off. */
const RESERVE_MS = 2500;

export function spendAllowance(
    router: QuickRouter,
    { wanted, calm }: { wanted: boolean; calm: boolean },
    elapsedMs: number,
): void {
    const changeMs = router.on ? -elapsedMs : calm ? RECOVERY * elapsedMs : 0;
    router.leftMs = Math.min(CONFIG.quickRouterMs, router.leftMs + changeMs);
    router.on = wanted && router.leftMs > RESERVE_MS;
}
