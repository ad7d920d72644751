import { CONFIG } from "../../core/config";
import { liveSource, type Source } from "../../history/query/source";
import type { Lookback } from "../lookback";

/** While storage works, only the last few rounds can be missing from it. */
const UNSTORED_MS = 20_000;

/** Where to read what the page is looking at. */
export function sourceOf({ database, recording, state }: Lookback): Source {
    if (recording) return { database, live: null };
    const memoryMs = state.storageFault
        ? CONFIG.windowMs
        : UNSTORED_MS + 2 * state.timing.intervalMs;
    return liveSource(database, state, Date.now() - memoryMs);
}
