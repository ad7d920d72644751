// The gateway and the modem show how far along the path a fault begins.
import { needsLine } from "../../model/address-space";
import type { Fault, Testimony } from "../../model/fault";
import { QUARTILES } from "../../model/figures/statistics";
import type { Span } from "../../model/span";
import { isDetected } from "../../model/target";
import { countOf, leastOf, quantileOf } from "../figures";
import {
    hiddenDelayMs,
    MOST_TRIPS,
    spreadMs,
    usualMs,
} from "../stream/baseline";
import { medianStepMs, stepsOf } from "../stream/jitter";
import {
    isAnswered,
    isExcused,
    isTimed,
    isWatched,
    medianExcessMs,
    sentBetween,
} from "../stream/reading";
import { findStandingDelay, SATELLITE_MS } from "../stream/standing-delay";
import type { HostState, Reading, Stream } from "../types";
import { testifyOnDrop } from "./drop-testimony";
import { lossOdds } from "./loss-odds";

/** A witness must have answered half of this many probes, up to shortly before the fault, whose start is not exact. */
const BEFORE = { probes: 6, marginMs: 1500 };
/** While traffic flows, it is heard if it has answered within this long, or one of its last few probes. */
const LATELY = { probes: 3, ms: 16_000 };
/** In a queue: the share of the hosts' delay that it must show, the answers that takes, and the doubt in spreads. */
const QUEUE = { sharedDelay: 0.4, answers: 3, doubt: 0.5, doubtOfOne: 3 };
/** A smaller delay makes hardly any answer late, and so no bursts. */
const BURSTS_FROM_MS = 100;
/** A page was slow by itself if, for this long before the fault, it was later than the hosts' delay could make it, by this much. */
const OWN = { ms: 60_000, marginMs: 60 };
/** In jitter: the steps that it takes within this time, and their size as a share of the hosts'. */
const JITTER = { steps: 18, latelyMs: 60_000, fine: 0.7, suffering: 1.1 };
/** The odds that it takes to blame a witness for loss, and to clear one. The modem clears both. */
const ODDS = { blame: 60, clearRouter: 25, clearModem: 40 };
/** Of the faults beyond the router, about this share are the modem's. */
const MODEM_SHARE = 0.2;

interface Context {
    /** The next witness along the path. */
    readonly beyond: HostState | undefined;
    readonly bursts: readonly Span[];
    /** When the first of a run of spells began. */
    readonly firstMs: number;
    /** How slow its own page was before. */
    readonly ownMs: number;
    /** Its last testimony on this fault. */
    readonly said?: Testimony;
}

type Question<Of = Fault> = (
    host: HostState,
    fault: Of,
    context: Context,
) => Testimony;

export const testify: Question = (host, fault, context) => {
    const { said = "absent", beyond } = context;
    // What it said stands while it has nothing to add. Of loss it always has, since the odds keep moving.
    const orSaid = (now: Testimony): Testimony =>
        now === "unsure" && said !== "absent" ? said : now;
    if (fault.symptom === "down")
        return orSaid(testifyOnDrop(host, fault, beyond));
    // Traffic is passing through it, so only its own web page has stopped.
    const lately = sentBetween(host.readings, fault.endMs - LATELY.ms);
    if (!lately.concat(host.readings.slice(-LATELY.probes)).some(isAnswered))
        return "absent";
    if (!host.baseline) return "unsure";
    if (fault.kind === "jitter") return orSaid(onJitter(host, fault, context));
    if (fault.symptom === "lossy") return onLoss(host, fault, context);
    return orSaid(onQueue(host, fault, context));
};

export function ownSlownessMs(
    host: HostState,
    startMs: number,
    stream: Stream,
): number {
    const untilMs = startMs - BEFORE.marginMs;
    const before = (all: readonly Reading[], fromMs = Infinity): Reading[] =>
        sentBetween(all, fromMs, untilMs).filter(isTimed);
    // Only a time in which the hosts answered too can be compared, and so no drop.
    const theirs = before(stream.readings, startMs - OWN.ms);
    const own = before(host.readings, theirs[0]?.sentMs);
    const ownMs = own.length < QUEUE.answers ? 0 : medianExcessMs(own);
    const sharedMs = MOST_TRIPS * Math.max(0, medianExcessMs(theirs));
    return ownMs > sharedMs + OWN.marginMs ? ownMs : 0;
}

/** Whether the host was answering just before a fault that began at `startMs`. */
export function wasAnswering(
    host: HostState,
    startMs: number,
    { line }: Stream,
): boolean {
    const afterDrop = line.drops.some(({ endMs }) => endMs < startMs);
    const untilMs = startMs - BEFORE.marginMs;
    const before = sentBetween(host.readings, -Infinity, untilMs)
        .filter((one) => !(afterDrop && isExcused(one)) || isAnswered(one))
        .slice(-BEFORE.probes);
    // A page opened during the fault knows no "before", but an answer since is proof enough.
    if (before.length === 0) return host.readings.some(isAnswered);
    const mostly = countOf(before, isAnswered) * 2 >= before.length;
    return mostly && before.slice(-2).some(isAnswered);
}

/**
 * A router that was found by searching, and is no nearer than the internet, may
 * be someone else's, across a VPN. Its answers clear the home network, which they
 * cross, but its silence proves nothing. Nor does that of a router with a public
 * name or address, which can go with the line.
 */
export function mayBeElsewhere(
    router: HostState,
    hosts: readonly HostState[],
    { symptom }: Fault,
): boolean {
    const { role, url } = router.target;
    const mayGoWithLine = symptom === "down" && role === "gateway";
    if (!isDetected(router.target))
        return mayGoWithLine && needsLine(new URL(url).hostname);
    const distanceMs = (host: HostState): number => usualMs(host) ?? Infinity;
    const nearestMs = leastOf(hosts.filter(isWatched), distanceMs);
    // Slow Wi-Fi counts twice for a router that closes each connection.
    const { local, delayMs } = findStandingDelay(hosts);
    // The search takes a refusal that is as late as a satellite's for one that Windows repeated.
    const trusted = nearestMs < SATELLITE_MS || router.refusals === "life";
    const searchedMs = (trusted ? router.distanceMs : null) ?? Infinity;
    const routerMs = Math.min(distanceMs(router), searchedMs);
    return routerMs >= nearestMs + (local ? delayMs : 0);
}

const latelyMs = ({ startMs, endMs }: Fault): number =>
    Math.max(startMs, endMs - JITTER.latelyMs);

/** Was it later during the hosts' bursts than it is otherwise? */
const onQueue: Question = (host, fault, { bursts, ownMs, said }) => {
    const spans =
        fault.symptom === "slow" && fault.size < BURSTS_FROM_MS
            ? [{ startMs: latelyMs(fault), endMs: fault.endMs }]
            : bursts.filter(({ endMs }) => endMs > fault.startMs);
    const bySpan = spans.map(({ startMs, endMs }) =>
        sentBetween(host.readings, startMs, endMs).filter(
            (one) => isAnswered(one) && !isExcused(one),
        ),
    );
    // Hysteresis: where probes are few, the edges of bursts are vague, and half its answers can fall outside.
    const held = said === "suffering" && fault.kind === "unsteady";
    const leadOf = (some: readonly Reading[]): number =>
        (held
            ? quantileOf(some, QUARTILES.upper, (one) => one.excessMs)
            : medianExcessMs(some)) -
        ownMs -
        QUEUE.sharedDelay * fault.size;
    const answers = bySpan.flat();
    const leadMs = leadOf(answers);
    const doubt = QUEUE.doubt + QUEUE.doubtOfOne / Math.sqrt(answers.length);
    if (answers.length < QUEUE.answers) return "unsure";
    if (Math.abs(leadMs) < doubt * spreadMs(host)) return "unsure";
    const blind = hiddenDelayMs(host) > QUEUE.sharedDelay * fault.size;
    if (leadMs < 0) return blind ? "absent" : "fine";
    // No link before it would delay it so much more than the hosts.
    if (medianExcessMs(answers) - ownMs > (MOST_TRIPS + 1) * fault.size)
        return "absent";
    // One long burst at home can hold most of its answers, and is no pattern.
    const shared = countOf(bySpan, (some) => leadOf(some) > 0);
    return fault.kind === "unsteady" && shared < 2 ? "unsure" : "suffering";
};

/** Has it become later with the hosts? Where the baselines have learned the jitter, is it as uneven as they are? */
const onJitter: Question<Fault<"jitter">> = (host, fault, context) => {
    const { stepMs, addedMs: size } = fault.evidence;
    const bursts = [{ startMs: latelyMs(fault), endMs: Infinity }];
    if (size >= stepMs)
        return onQueue(host, { ...fault, size }, { ...context, bursts });
    const [share = null, next] = [host, context.beyond].map((witness) => {
        const steps = witness ? stepsOf(witness, latelyMs(fault)) : [];
        return steps.length < JITTER.steps
            ? null
            : medianStepMs(steps) / stepMs;
    });
    if (share === null) return "unsure";
    // An uneven page of its own is no fault, if the next one along is steady.
    if (share < JITTER.fine || (next ?? 1) < JITTER.fine / 2) return "fine";
    return share > JITTER.suffering ? "suffering" : "unsure";
};

/** Is it late as often as the hosts' loss would make it? Loss before it would hit the next one too. */
const onLoss: Question = (host, fault, { beyond, said, firstMs }) => {
    const beyondOdds = beyond ? lossOdds(beyond, fault, firstMs) : 1;
    const against = MODEM_SHARE + (1 - MODEM_SHARE) / beyondOdds;
    const odds = lossOdds(host, fault, firstMs) / against;
    // What it said stands for as long as the odds lean that way.
    if (odds > (said === "suffering" ? 1 : ODDS.blame)) return "suffering";
    const needed =
        ODDS[host.target.role === "modem" ? "clearModem" : "clearRouter"];
    if (odds >= (said === "fine" ? 1 : 1 / needed)) return "unsure";
    // A refusal that the system repeats by itself can hide a lost packet.
    return host.refusals === "life" ? "absent" : "fine";
};
