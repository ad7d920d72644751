// The gateway and the modem show how far along the path a fault begins.
import type { HostState } from "../state/host-state";
import { usualMs, type Baseline } from "../stream/baseline";
import { answerTimeMs } from "../../core/line/probe";
import { sentBetween, type Reading } from "../stream/reading";
import { findStandingDelay } from "../stream/standing-delay";
import type { Span, Trouble } from "../../core/line/trouble";
import { median, sum } from "../../model/figures/statistics";
import { DETECTED_GATEWAY, isInternet } from "../../model/target";
import { lossOdds } from "./loss-odds";

export type Testimony =
    | "fine"
    | "suffering"
    /** More probes may settle it. */
    | "unsure"
    /** There is no such witness, or it cannot speak to this fault. */
    | "absent";

const BEFORE_PROBES = 6;
/** A witness suffers if it shows this share of the hosts' delay. */
const SHARED_DELAY = 0.4;
/** The odds that it takes to blame a witness for loss, and to clear one. The modem clears both. */
const ODDS = { blame: 60, clearRouter: 25, clearModem: 40 };
/** Of the faults beyond the router, about this share are the modem's. */
const MODEM_SHARE = 0.2;

const isAnswered = ({ probe }: Reading): boolean =>
    probe.outcome === "answered";

/** Whether the host was answering just before trouble that began at `sinceMs`. */
export function wasAnswering(
    { readings }: HostState,
    sinceMs: number,
): boolean {
    const before = sentBetween(readings, -Infinity, sinceMs - 1500)
        .filter((reading) => reading.mark !== "caught" || isAnswered(reading))
        .slice(-BEFORE_PROBES);
    // A page opened during the fault knows no "before", but an answer since is proof enough.
    if (before.length === 0) return readings.some(isAnswered);
    return (
        before.slice(-2).some(isAnswered) &&
        before.filter(isAnswered).length * 2 >= before.length
    );
}

/**
 * A router that was found by searching, and is no nearer than the internet, may
 * be someone else's, across a VPN. Its answers clear the home network, which they
 * cross, but its silence proves nothing.
 */
export function mayBeElsewhere(
    router: HostState,
    hosts: readonly HostState[],
): boolean {
    if (router.target.id !== DETECTED_GATEWAY.id) return false;
    const nearestMs = Math.min(
        ...hosts.flatMap(({ target, learner }) =>
            isInternet(target) ? (usualMs(learner) ?? []) : [],
        ),
    );
    // Slow Wi-Fi counts twice for a router that closes each connection.
    const { local, delayMs } = findStandingDelay(hosts);
    return (
        (usualMs(router.learner) ?? Infinity) >=
        nearestMs + (local ? delayMs : 0)
    );
}

/** `beyond` is the next witness along the path. */
export function testify(
    host: HostState | undefined,
    beyond: HostState | undefined,
    trouble: Trouble,
    bursts: readonly Span[],
): Testimony {
    if (!host) return "absent";
    if (trouble.symptom === "down") return onDrop(host, trouble);
    // Traffic is passing through it, so only its own web page has stopped.
    const lately = [
        ...host.readings.slice(-3),
        ...sentBetween(host.readings, trouble.untilMs - 16_000),
    ];
    if (!lately.some(isAnswered)) return "absent";
    const { baseline } = host.learner;
    if (!baseline) return "unsure";
    return trouble.symptom === "lossy"
        ? onLoss(host, beyond, trouble)
        : onQueue(host.readings, baseline, trouble, bursts);
}

/** Was it answering while the hosts were not? A change of mind takes a while, as it may merely be back first. */
function onDrop(
    { readings, learner }: HostState,
    { sinceMs, untilMs }: Trouble,
): Testimony {
    const dueMs =
        (usualMs(learner) ?? 0) +
        Math.max(150, 5 * (learner.baseline?.spreadMs ?? 0));
    const fromMs = Math.min(
        untilMs - 30_000,
        readings.at(-3)?.probe.sentMs ?? Infinity,
    );
    const votes = sentBetween(
        readings,
        Math.max(fromMs, sinceMs + 100),
        untilMs - 100,
    ).map(({ probe }) => {
        const inside = (answerTimeMs(probe) ?? Infinity) < untilMs - 150;
        const behind = probe.outcome === "refused" || probe.elapsedMs > dueMs;
        return Number(inside) - Number(behind);
    });
    if (sum(votes) === 0) return "unsure";
    return sum(votes) > 0 ? "fine" : "suffering";
}

/** Was it later during the hosts' bursts than it is otherwise? */
function onQueue(
    readings: readonly Reading[],
    { spreadMs }: Baseline,
    { sinceMs, size }: Trouble,
    bursts: readonly Span[],
): Testimony {
    const excessesMs = bursts
        .filter(({ endMs }) => endMs > sinceMs)
        .flatMap(({ startMs, endMs }) => sentBetween(readings, startMs, endMs))
        .filter(isAnswered)
        .map(({ excessMs }) => excessMs);
    const leadMs = (median(excessesMs) ?? 0) - SHARED_DELAY * size;
    const doubtMs = spreadMs * (0.5 + 3 / Math.sqrt(excessesMs.length));
    if (excessesMs.length < 3 || Math.abs(leadMs) < doubtMs) return "unsure";
    return leadMs > 0 ? "suffering" : "fine";
}

/** Is it late as often as the hosts' loss would make it? Loss before it would hit the next one too. */
function onLoss(
    host: HostState,
    beyond: HostState | undefined,
    trouble: Trouble,
): Testimony {
    const beyondOdds = beyond ? lossOdds(beyond, trouble) : 1;
    const odds =
        lossOdds(host, trouble) /
        (MODEM_SHARE + (1 - MODEM_SHARE) / beyondOdds);
    if (odds > ODDS.blame) return "suffering";
    const needed =
        host.target.role === "modem" ? ODDS.clearModem : ODDS.clearRouter;
    return odds < 1 / needed ? "fine" : "unsure";
}
