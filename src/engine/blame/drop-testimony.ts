// Was the router or the modem answering while the internet hosts were not?
import type { Testimony } from "../../model/fault";
import { sum } from "../../model/figures/statistics";
import { answerTimeMs, type Probe } from "../../model/measurement";
import type { Span } from "../../model/span";
import { usualMs } from "../stream/baseline";
import { medianExcessMs, sentBetween } from "../stream/reading";
import type { HostState } from "../types";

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

interface Vote {
    readonly probe: Probe;
    /** 1 if it was answered in time and within the drop, -1 if neither, and otherwise 0. */
    readonly value: number;
}

const total = (votes: readonly Vote[]): number =>
    sum(votes.map(({ value }) => value));

/** A change of mind takes a while, as the witness may merely be back first. `beyond` is the next one along the path. */
export function testifyOnDrop(
    host: HostState,
    drop: Span,
    beyond: HostState | undefined,
): Testimony {
    const votes = votesOf(host, drop);
    const lastAnswerMs = Math.max(
        ...host.readings.map(({ probe }) => answerTimeMs(probe) ?? -Infinity),
    );
    if (
        lastAnswerMs < drop.startMs + OUTLIVES_MS &&
        total(votes.slice(-2)) === -2
    )
        return "suffering";
    if (total(votes) > 0) return "fine";
    return total(votes) === 0 ||
        mayBeChance(host, votes, beyond ? votesOf(beyond, drop) : [])
        ? "unsure"
        : "suffering";
}

function votesOf(
    { readings, learner }: HostState,
    { startMs, endMs }: Span,
): Vote[] {
    // A delay that it had before the drop is another fault.
    const before = sentBetween(readings, -Infinity, startMs)
        .filter(({ probe }) => (answerTimeMs(probe) ?? Infinity) < startMs)
        .slice(-LATELY.probes);
    const dueMs =
        (usualMs(learner) ?? 0) +
        Math.max(0, medianExcessMs(before)) +
        Math.max(
            OVERDUE.ms,
            OVERDUE.spreads * (learner.baseline?.spreadMs ?? 0),
        );
    const fromMs = Math.min(
        endMs - LATELY.ms,
        readings.at(-LATELY.probes)?.probe.sentMs ?? Infinity,
    );
    return sentBetween(
        readings,
        Math.max(fromMs, startMs + DOUBT.edgeMs),
        endMs - DOUBT.edgeMs,
    ).map(({ probe }) => {
        const inside =
            (answerTimeMs(probe) ?? Infinity) < endMs - DOUBT.lastAnswerMs;
        const behind = probe.outcome === "refused" || probe.elapsedMs > dueMs;
        return { probe, value: Number(inside) - Number(behind) };
    });
}

/** One late probe may be a slow page. The next witness settles that if it can, since the way to it leads through this one. */
function mayBeChance(
    { readings }: HostState,
    votes: readonly Vote[],
    votesBeyond: readonly Vote[],
): boolean {
    const [only, ...more] = votes.filter(({ value }) => value < 0);
    if (!only || more.length > 0) return false;
    if (total(votesBeyond) !== 0) return total(votesBeyond) > 0;
    // Otherwise its own record does: a page that has been that slow before proves nothing.
    const before = readings.filter(
        ({ probe, rating }) =>
            rating === "late" && probe.sentMs < only.probe.sentMs,
    );
    return (
        ["answered", "waiting"].includes(only.probe.outcome) &&
        (only.probe.elapsedMs < LOST_SYN_MS ||
            before.some(({ probe }) => probe.elapsedMs > LOST_SYN_MS / 2))
    );
}
