import type { Target } from "../../model/target";
import type { RequestPool } from "../requests/request-pool";
import type { NetworkAccess } from "../requests/transport";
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
    readonly readText: NetworkAccess["readText"];
    readonly stun: NetworkAccess["stun"];
    readonly online: () => boolean;
    /** Not where the browser keeps this page from the local network: a refusal would get around that. */
    mayUseRefusals(): boolean;
    /** The public address has changed, so this may be another network. */
    onNewAddress(): void;
    /** An internet host has begun to fail. */
    onHostFailing(reached: boolean): void;
    /** One that was answering has lost a probe for good. */
    onProbeHung(): void;
}

/** What the checks know of an internet host. */
export interface HostView {
    readonly target: Target;
    readonly reached: boolean;
    readonly answering: boolean;
    /** It has missed two probes running. */
    readonly failing: boolean;
    /** When it last answered, on the monotonic clock. */
    readonly answeredMs: number;
    readonly times: Readonly<
        Record<"usualMs" | "gainedMs" | "slowishMs", number>
    >;
}
