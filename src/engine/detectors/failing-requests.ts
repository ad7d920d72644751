// A share of the requests never gets an answer, on hosts that do answer the next.
// No retransmission mends that, so the estimate of packet loss does not see it.
import { countOf } from "../figures";
import { withoutLongRuns } from "../stream/own-readings";
import { isUnanswered, sentBetween, targetsIn } from "../stream/reading";
import { isBroad } from "../stream/stream";
import type { Detector } from "./detector";

/** It must go on through each part of a window that is well over one run of failures long. Where probes are few, that takes this many. */
const WINDOW = { ms: 16_000, rounds: 8, probes: 48, parts: 4 };
/** A little under the share at which the health turns degraded. Half of it keeps the fault, and is needed in each part. */
const FAILING_SHARE = 0.08;
/** By this many rounds later, a request that only lost packets has been answered, and so has its host's next. */
const SETTLED_ROUNDS = 2;

export const detectFailingRequests: Detector = (stream, { held, sinceMs }) => {
    const { hosts, horizonMs, intervalMs, stepMs } = stream;
    const endMs = horizonMs - SETTLED_ROUNDS * intervalMs;
    const leastMs = Math.max(WINDOW.ms, WINDOW.rounds * intervalMs);
    const windowMs = Math.max(leastMs, WINDOW.probes * stepMs);
    const startMs = endMs - windowMs;
    const settled = hosts
        .flatMap((host) => {
            const kept = withoutLongRuns(host.readings, startMs);
            return sentBetween(kept, Math.max(startMs, sinceMs(host)), endMs);
        })
        .filter(({ rating }) => rating !== "excused")
        .sort((a, b) => a.sentMs - b.sentMs);
    const shareIn = (fromMs: number, forMs: number): number => {
        const part = sentBetween(settled, fromMs, fromMs + forMs);
        return countOf(part, isUnanswered) / part.length;
    };
    const failed = settled.filter(isUnanswered);
    const [first, last] = [failed[0], failed.at(-1)];
    if (!first || !last) return null;
    const [hit, share] = [targetsIn(failed, hosts), shareIn(startMs, Infinity)];
    const partMs = windowMs / WINDOW.parts;
    const parts = Array.from({ length: WINDOW.parts }, (_, part) =>
        shareIn(startMs + part * partMs, partMs),
    );
    const found = held
        ? hit.length > 1 && share >= FAILING_SHARE / 2
        : isBroad(hit.length, hosts.length) &&
          share >= FAILING_SHARE &&
          Math.min(...parts) >= FAILING_SHARE / 2;
    if (!found) return null;

    // A refusal can come from a filter or from this device, and the witnesses would show neither.
    const refusals = countOf(failed, ({ rating }) => rating === "refused");
    const refused = refusals * 2 > failed.length;
    return {
        kind: "failing-requests",
        symptom: "lossy",
        hosts: hit,
        startMs: held?.startMs ?? first.sentMs,
        endMs: last.sentMs,
        // As it ends, the window fills with calm.
        size: shareIn(first.sentMs, last.sentMs + stepMs - first.sentMs),
        ...(refused && { cause: "connection" }),
        evidence: { watched: hosts.length, refused },
    };
};
