import type { ProbeFeed } from "./probe-feed";
import type { Pulse } from "./silence-watch";
import type { RequestPool } from "../requests/request-pool";
import type { StallWatch } from "../time/stall-watch";
import type { Clock } from "../requests/transport";
import type { WallTime } from "../time/steady-time";

/** What all probers and checks of one loop share. */
export interface ProbeIo {
    readonly clock: Clock;
    readonly wall: WallTime;
    readonly pool: RequestPool;
    readonly watch: StallWatch;
    readonly feed: ProbeFeed;
    readonly pulse: Pulse;
    /** A host that was answering has begun to fail, perhaps for want of a name. */
    onHostFailing(): void;
}
