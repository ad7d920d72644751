import { addressSpaceOf } from "../../model/address-space";
import type { Check } from "../../model/measurement";

const REMEMBERED = 5;

/** A local server answers during an outage, and a sign-in page answers for any plain-HTTP one. */
export function showsLife(url: string): boolean {
    const { protocol, hostname } = new URL(url.replace("*", "x"));
    return protocol === "https:" && addressSpaceOf(hostname) === "public";
}

/** How long a check takes on a working line. */
export class UsualTime {
    private timesMs: number[] = [];

    learn(elapsedMs: number): void {
        this.timesMs = [...this.timesMs.slice(1 - REMEMBERED), elapsedMs];
    }

    /** A check that took longer was sent into a drop, and the line has worked only for its last part. */
    lifeOf(sentMs: number, endMs: number): Check {
        const usualMs = this.timesMs.length > 0 ? Math.min(...this.timesMs) : 0;
        return {
            type: "check",
            kind: "life",
            startMs: Math.max(sentMs, endMs - usualMs),
            endMs,
        };
    }
}
