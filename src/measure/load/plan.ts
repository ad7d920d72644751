import type { Direction } from "../../model/load-test";

/** The phases, in order. Together they stay under MAX_LOAD_MS. */
export const PHASE_MS = {
    idle: 4000,
    download: 12_000,
    /** For the queue to empty. */
    pause: 1500,
    upload: 14_000,
    /** For the last probes to come back. */
    answers: 1000,
};
export type Phase = keyof typeof PHASE_MS;

export const CAP_MB = { usual: 500, min: 10, max: 20_000 };

export interface LoadOrder {
    readonly downloadUrl: string;
    readonly uploadUrl: string;
    readonly capBytes: number;
}

/** What filling one direction achieved, in wall-clock time. */
export interface Fill {
    /** The part of it that counts: after the growth, and before the end. */
    readonly startMs: number;
    readonly endMs: number;
    readonly mbps: number;
    readonly bytes: number;
    /** The data cap ended it too early. */
    readonly capped: boolean;
    /** How much longer than when idle the device took over a request that never left it. */
    readonly deviceMs: number;
}

export type LoadReport =
    | { type: "progress"; phase: Phase; mbps: number | null; bytes: number }
    | { type: "done"; fills: Record<Direction, Fill> }
    | { type: "failed"; message: string; refused: boolean };
