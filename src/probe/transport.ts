import type { Target } from "../core/target";

export interface ProbeRequest {
    /** Resolves when the host answers. Rejects on failure and on abort. */
    readonly answered: Promise<void>;
    /** The best figure for the request, once it was answered. */
    latencyMs(): Promise<number>;
    /** Whether the thread that sent it really waited this long for an answer. */
    hasWaited(durationMs: number): Promise<boolean>;
}

export type Transport = (target: Target, signal: AbortSignal) => ProbeRequest;

export interface Clock {
    monotonicMs(): number;
    wallMs(): number;
}

export const SYSTEM_CLOCK: Clock = {
    monotonicMs: () => performance.now(),
    wallMs: () => Date.now(),
};
