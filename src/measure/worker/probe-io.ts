import type { RequestPool } from "../requests/request-pool";
import type { Clock } from "../time/clock";
import type { StallWatch } from "../time/stall-watch";
import type { SteadyTime } from "../time/steady-time";
import type { ProbeFeed } from "./probe-feed";
import type { SilenceWatch } from "./silence-watch";

/** What all probers and checks of one loop share. */
export interface ProbeIo {
    readonly clock: Clock;
    readonly time: SteadyTime;
    readonly pool: RequestPool;
    readonly watch: StallWatch;
    readonly feed: ProbeFeed;
    readonly silence: SilenceWatch;
    readonly online: () => boolean;
    /** Not where the browser keeps this page from the local network: a refusal would get around that. */
    mayUseRefusals(): boolean;
    /** The public address has changed, so this may be another network. */
    onNewAddress(): void;
    /** A host that was answering has begun to fail, perhaps for want of a name. */
    onHostFailing(): void;
}
