import { CONFIG } from "../../model/config";
import type { Role } from "../../model/target";

/** Enough to testify, and to rule out a lost packet. */
const DEVICE_FAILURES = 3;
const UNREACHED_MS = 30_000;
/** A host that has never answered waits for this share of the time that it has been tried for, up to a limit. */
const WAIT = { share: 0.2, mostMs: 300_000 };

/**
 * Spares a host that is silent while others answer. Asking a hung modem again
 * and again can keep it hung, and a blocked host only wastes requests.
 */
export class BackOff {
    private failures = 0;
    private sinceMs = 0;

    /** Only failures beside an answering internet count: in an outage, every probe is evidence. */
    noteFailure(othersAnswer: boolean, nowMs: number): void {
        if (othersAnswer && this.failures++ === 0) this.sinceMs = nowMs;
    }

    reset(): void {
        this.failures = 0;
    }

    spares(
        role: Role,
        reached: boolean,
        lastSentMs: number,
        nowMs: number,
    ): boolean {
        if (this.failures < DEVICE_FAILURES) return false;
        const [waitedMs, triedMs] = [
            nowMs - lastSentMs,
            lastSentMs - this.sinceMs,
        ];
        if (reached)
            return (
                (role === "gateway" || role === "modem") &&
                waitedMs < CONFIG.sparedMs
            );
        const waitMs = Math.max(
            CONFIG.sparedMs,
            Math.min(WAIT.mostMs, WAIT.share * triedMs),
        );
        return nowMs - this.sinceMs > UNREACHED_MS && waitedMs < waitMs;
    }
}
