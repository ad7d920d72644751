// Was the router or the modem answering while the internet hosts were not?
import type { Testimony } from "../../model/fault";
import type { Span } from "../../model/span";
import { leastOf, mostOf, sumOf } from "../figures";
import { spreadMs, tripMs } from "../stream/baseline";
import { OUTAGE_MS } from "../stream/line-state";
import {
    answerMs,
    isAnswered,
    isLate,
    medianExcessMs,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import type { HostState, Reading } from "../types";

/** A witness speaks from its probes of this long, and from its last few if it is being spared. */
const LATELY = { ms: 30_000, probes: 3 };
/** It is overdue when it is this much later than usual. */
const OVERDUE = { ms: 150, spreads: 5 };
/** The doubt about the drop's edges, and about answers that come just before its end. */
const DOUBT = { edgeMs: 100, lastAnswerMs: 150 };
/** A router that fails can answer for this much longer than the line. */
const OUTLIVES_MS = 4000;
/** A lost SYN is sent again after this long. A device's page is often a little slow, and seldom that slow. */
const LOST_SYN_MS = 1000;

/** Its value is 1 if it was answered in time and within the drop, -1 if neither, and otherwise 0. */
type Vote = Reading & { readonly value: number };

const total = (votes: Vote[]): number => sumOf(votes, ({ value }) => value);

/** A change of mind takes a while, as the witness may merely be back first. `beyond` is the next one along the path. */
export function testifyOnDrop(
    host: HostState,
    drop: Span,
    beyond?: HostState,
): Testimony {
    const votes = votesOf(host, drop);
    const lastAnswerMs = mostOf(host.readings.filter(isAnswered), answerMs);
    const went = lastAnswerMs < drop.startMs + OUTLIVES_MS;
    if (went && total(votes.slice(-2)) === -2) return "suffering";
    if (total(votes) > 0) return cameBack(host, drop) ? "absent" : "fine";
    if (total(votes) === 0) return "unsure";
    const next = beyond ? total(votesOf(beyond, drop)) : 0;
    return mayBeChance(host, votes, next) ? "unsure" : "suffering";
}

/** A page that was opened in the drop may hear it only as the link returns, before the hosts' connections do. */
function cameBack({ readings }: HostState, { startMs, endMs }: Span): boolean {
    const heardMs = leastOf(readings, answerMs);
    const askedMs = Math.max(startMs, sentMsOf(readings[0]));
    return heardMs - askedMs > OUTAGE_MS && endMs - heardMs < LATELY.ms;
}

function votesOf(host: HostState, { startMs, endMs }: Span): Vote[] {
    const { readings } = host;
    const isInside = (probe: Reading): boolean =>
        answerMs(probe) < endMs - DOUBT.lastAnswerMs;
    // A delay that it had before the drop, or with which it keeps answering in it, is another fault.
    const before = readings.filter((reading) => answerMs(reading) < startMs);
    const during = sentBetween(readings, startMs + DOUBT.edgeMs).filter(
        isInside,
    );
    const delayMs = Math.max(
        0,
        medianExcessMs(before.slice(-LATELY.probes)),
        during.length < LATELY.probes ? 0 : medianExcessMs(during),
    );
    const marginMs = Math.max(OVERDUE.ms, OVERDUE.spreads * spreadMs(host));
    const dueMs = tripMs(host) + delayMs + marginMs;
    const lastFewMs = readings.at(-LATELY.probes)?.sentMs ?? Infinity;
    const latelyMs = Math.min(endMs - LATELY.ms, lastFewMs);
    const fromMs = Math.max(latelyMs, startMs + DOUBT.edgeMs);
    return sentBetween(readings, fromMs, endMs - DOUBT.edgeMs).map((probe) => {
        const behind = probe.outcome === "refused" || probe.elapsedMs > dueMs;
        return { ...probe, value: Number(isInside(probe)) - Number(behind) };
    });
}

/** One late probe may be a slow page. The `next` witness's votes settle that if they can, since the way to it leads through this one. */
function mayBeChance(host: HostState, votes: Vote[], next: number): boolean {
    const [only, ...more] = votes.filter(({ value }) => value < 0);
    if (!only || more.length > 0) return false;
    if (next !== 0) return next > 0;
    // Otherwise its own record does: a page that has been that slow before proves nothing.
    const wasSlow = sentBetween(host.readings, -Infinity, only.sentMs).some(
        (reading) => isLate(reading) && reading.elapsedMs > LOST_SYN_MS / 2,
    );
    const merelyLate = ["answered", "waiting"].includes(only.outcome);
    return merelyLate && (only.elapsedMs < LOST_SYN_MS || wasSlow);
}
