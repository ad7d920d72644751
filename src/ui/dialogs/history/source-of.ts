import { CONFIG } from "../../../model/config";
import {
    liveSource,
    unstoredMs,
    type Source,
} from "../../../history/query/source";
import type { Lookback } from "../../lookback";

/** Where to read what the page is looking at. */
export function sourceOf({ database, recording, state }: Lookback): Source {
    if (recording) return { database, live: null };
    const memoryMs = state.storageFault ? CONFIG.windowMs : unstoredMs(state);
    return liveSource(database, state, Date.now() - memoryMs);
}
