import type { Plan } from "../engine/state/app-state";
import type { ProbeBatch } from "../core/line/probe";
import type { Round } from "../model/sample";
import type { Target } from "../model/target";
import type { RequestTiming } from "./requests/transport";

/** The worker asks the page to send a request that a worker may not send. */
export type RelayOrder =
    | { type: "relay-send"; requestId: number; target: Target }
    | { type: "relay-ask"; requestId: number; waitedMs: number }
    | { type: "relay-abort"; requestId: number };

export type RelayReport =
    | { type: "relay-answered"; requestId: number; timing: RequestTiming }
    | { type: "relay-failed"; requestId: number }
    | { type: "relay-waited"; requestId: number; waited: boolean };

export type ToWorker =
    | { type: "run"; plan: Plan; reachedIds: string[]; pageUrl: string }
    | { type: "stop" }
    | { type: "quick-router" | "quick-hosts"; on: boolean }
    | { type: "start-beat" }
    | { type: "network-changed" }
    | { type: "permission-changed" }
    | RelayReport;

export type Measurement =
    | { type: "round"; round: Round }
    | { type: "probes"; batch: ProbeBatch }
    | { type: "gateway"; url: string };

export type FromWorker = Measurement | RelayOrder | { type: "beat" };
