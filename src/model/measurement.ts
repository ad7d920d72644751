// All that the engine can be told.
//
// The worker's times are steady: they follow the device's clock, but go on
// without a jump when that is set back. So their differences are true durations.
import type { CheckLine } from "./check-up";
import type { Finding } from "./fault";
import type { Incident } from "./incident";
import type { LoadTest } from "./load-test";
import type { Network, Provider } from "./network";
import type { Plan } from "./plan";
import type { Round, Sample } from "./sample";
import type { Span } from "./span";
import type { RefusalUse } from "./target";

/** One request. One that outlives its timeout is first reported as waiting. */
export interface Probe {
    readonly type: "probe";
    readonly hostId: string;
    /** With the host, it identifies the probe. */
    readonly sentMs: number;
    /** It is void if the device stalled meanwhile, and then says nothing. */
    readonly outcome: "answered" | "refused" | "waiting" | "abandoned" | "void";
    /** From sending to the outcome, a new connection included. */
    readonly elapsedMs: number;
    /** After a long pause, it seems to have paid for a new connection. It was repeated. */
    readonly setUp?: boolean;
    /** Set on the one probe that stands for its host in the round at `roundMs`. */
    readonly turn?: { readonly roundMs: number; readonly sample: Sample };
}

export type NameOutcome =
    /** A new name was found and reached. */
    | "resolved"
    /** So it was, but even common names are slow to look up. */
    | "slow"
    /** That is taking long. Another outcome follows. */
    | "waiting"
    /** The check's own name failed, and other operators' names did not. */
    | "operator-down"
    /** Other operators' names failed too. */
    | "failed"
    /** It failed, and nothing could confirm or refute that. */
    | "unclear";

export type BlockageState = "suspected" | "found" | "gone";

/** What the worker learned beside the probes. */
export type Check = Span & { readonly type: "check" } & (
        | {
              readonly kind: "name";
              readonly outcome: NameOutcome;
              readonly lookupMs?: number;
              /** It resolved slowly, and other names showed neither that the resolver is slow nor that it is not. */
              readonly unsettled?: boolean;
          }
        | {
              readonly kind: "blockage";
              readonly finding: Finding;
              readonly state: BlockageState;
          }
        | { readonly kind: "address"; readonly address: string }
        /** The hosts were silent, and yet a check got through. */
        | { readonly kind: "life" }
        /** A new connection hung, between others that got through. It is `often` once chance and loss are ruled out, and `resumed` if it began before a stop in measuring. */
        | Readonly<{ kind: "hang"; often: boolean; resumed: boolean }>
        /** New connections got through to hosts that are still silent, or several in a row did not. */
        | { readonly kind: "return" | "no-return" }
    );

/** Says that all is reported up to now. It keeps coming while measuring goes on. */
export interface ClockReading {
    readonly type: "clock";
    readonly nowMs: number;
    /** How far the device's clock has been set back in all, and so lies behind `nowMs`. */
    readonly setBackMs: number;
    /** When the device last came back from a sleep or a freeze. */
    readonly wokeMs?: number;
    /** Whether the browser believes that it has a network. */
    readonly online: boolean;
    /** Whether the device has lately been too busy to measure. */
    readonly busy: boolean;
    /** How late requests are that never leave the browser, where that has been timed. */
    readonly lagMs?: number;
}

/** Every probe of this round has been reported. */
export interface RoundEnd {
    readonly type: "round";
    readonly timeMs: number;
    readonly intervalMs: number;
    readonly checks?: Round["checks"];
}

/** What comes from the page. Its times are the device's clock's. */
export type Command =
    | { readonly type: "plan"; readonly plan: Plan }
    | { readonly type: "pause"; readonly paused: boolean }
    | { readonly type: "load-test"; readonly test: LoadTest }
    /** What an earlier page stored of the live window. */
    | {
          readonly type: "restore";
          readonly rounds: readonly Round[];
          readonly loadTests: readonly LoadTest[];
          readonly incidents: readonly Incident[];
      }
    /** The user says that a lasting slowdown is how this line is from now on. */
    | { readonly type: "accept-as-normal" }
    | {
          readonly type: "check-up";
          readonly id: string;
          readonly timeMs: number;
      }
    | {
          readonly type: "check-up-line";
          readonly id: string;
          readonly line: CheckLine;
          readonly timeMs: number;
      }
    | {
          readonly type: "edit-network";
          readonly id: string;
          readonly changes: Pick<Network, "name" | "plan">;
      }
    /** Finished tests, whose plan the user has corrected. */
    | { readonly type: "correct-tests"; readonly tests: readonly LoadTest[] }
    /** With null, it is on its own again. */
    | {
          readonly type: "merge-network";
          readonly id: string;
          readonly intoId: string | null;
      }
    /** The worker has fallen silent, so nothing that it said holds any longer. */
    | { readonly type: "stall" }
    | { readonly type: "clear" };

export type Measurement =
    | Probe
    | Check
    | ClockReading
    | RoundEnd
    /** A host that has never answered was not asked in this round. */
    | {
          readonly type: "unreached";
          readonly hostId: string;
          readonly roundMs: number;
      }
    /** The search has found a router. An empty address means that it is gone. */
    | {
          readonly type: "router";
          readonly hostId: string;
          readonly url: string;
          readonly distanceMs: number;
      }
    /** From now on, this host's answers are refusals, or with null no longer. */
    | {
          readonly type: "refusals";
          readonly hostId: string;
          readonly shows: RefusalUse | null;
      }
    /** Whether something nearer than the internet answers for this host. */
    | {
          readonly type: "blocked";
          readonly hostId: string;
          readonly blocked: boolean;
      }
    | {
          readonly type: "provider";
          readonly address: string;
          readonly provider: Provider | null;
      }
    | Command;

/** An idle browser's `lagMs` is well under this. */
export const LEAST_LAG_MS = 6;
