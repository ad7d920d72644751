// The types that the stream, the detectors and the blame share. It imports nothing of the engine.
// Its classes have no methods, since their objects are posted to other tabs.

import type { Fault, Finding } from "../model/fault";
import type { Probe } from "../model/measurement";
import type { Baseline } from "../model/network";
import { operatorOf } from "../model/operator";
import type { Timing } from "../model/plan";
import type { TimedSample } from "../model/sample";
import type { Span } from "../model/span";
import type { RefusalUse, Target } from "../model/target";

export type Rating =
    /** Too early to say, or there is no baseline to compare with. */
    | "unjudged"
    | "on-time"
    | "late"
    /** Overdue, and not answered so far. */
    | "missing"
    | "refused"
    /** Late by as much as a new connection takes, on a host that seldom is. */
    | "reconnected"
    /** It met a drop or a DNS fault, or its connection was still recovering from one. */
    | "excused";

/** A probe, and how it compares with its own host's baseline. */
export class Reading {
    /** These three are as the probe's latest report has them. */
    outcome: Probe["outcome"] = "waiting";
    elapsedMs = 0;
    setUp = false;
    rating: Rating = "unjudged";
    /** Its time less the baseline. For a missing probe, at least this. */
    excessMs = 0;
    /** Late by just what a Linux sender waits before it sends a packet again. */
    resent = false;
    /** How many answers were late in the burst that it met, if it met one. */
    burstSize = 0;
    /** It took another path than the baseline describes. */
    otherPath = false;
    /** It was broken off, or paid for a handshake, when all connections were closed at once. */
    renewed = false;

    constructor(
        readonly host: HostState,
        readonly sentMs: number,
    ) {}
}

/** What has been learned of a host's usual time. */
export class Learned {
    baseline: Baseline | null = null;
    /** The replies since the baseline was last reviewed. */
    blockMs: number[] = [];
    /** Its median before each of the last reviews. */
    formerMs: number[] = [];
    /** How often it has been late, over about its last 500 replies. */
    lateShare = 0;
    /** The baseline rests on a few quick replies among slow ones. Those may have been a dip in a slow line. */
    doubtful = false;
    /** The delay that the line had while its baseline was made. */
    lineDelayMs = 0;
}

export class HostState extends Learned {
    /** These are as in HostStatus. */
    current: TimedSample | null = null;
    reached = false;
    wellForMs = 0;
    refusals: RefusalUse | null = null;
    blocked = false;
    /** What the search measured, for a router that it found. */
    distanceMs: number | null = null;
    /** Its part of the stream: the probes of the last minutes, in the order sent. */
    readings: Reading[] = [];
    readonly operator: string;

    constructor(public target: Target) {
        super();
        this.operator = target.url && operatorOf(target.url);
    }
}

export interface NameService {
    /** It is doubted while a slow check is still out, and unclear if the line may have failed one. */
    readonly status: "unknown" | "fine" | "doubted" | "unclear" | "down";
    /** When it was last down or doubted. Unanswered probes of that time are not their hosts' fault. */
    readonly spell: Span | null;
    readonly unsettled?: boolean;
    /** The checks in a row that found even common names slow. */
    readonly slow?: {
        readonly startMs: number;
        readonly checks: number;
        readonly lookupMs: number;
    };
}

export interface KnownBlockage {
    readonly finding: Finding;
    readonly startMs: number;
    readonly found: boolean;
    /** When the latest check began, and when it was reported. */
    readonly checkedMs: number;
    readonly heardMs: number;
    /** When each host was first seen to work without the lost IP family. Later trouble is its own. */
    readonly sparedMs: Map<HostState, number>;
}

/** What a detector has found. It is open until a look no longer finds it, or finds its explanation. */
export interface KnownFault {
    readonly detector: string;
    readonly fault: Fault;
    readonly open: boolean;
}

/** A moment at which all connections were closed. */
export interface Renewal {
    readonly timeMs: number;
    /** Requests in flight failed with it, which a router that forgets connections cannot bring about so quickly. */
    readonly aborted: boolean;
}

/** Slow answers are taken to look like a retransmission this often, until the line has shown how often they do. */
const FIRST_BACKGROUND = 0.005;

/** What one look at the stream must know from those before it. */
export class LineState {
    /** The internet hosts' probes, in the order in which they were sent. */
    readings: Reading[] = [];
    /** The last sign of life before which the search for drops has decided all. */
    lifeMs: number;
    /** The start of the drop that follows it, if one has been reported. */
    cutSinceMs: number | null = null;
    /** The recent ones, which connections may still be recovering from. */
    drops: Span[] = [];
    /** When all connections last seemed to die. */
    diedMs = -Infinity;
    /** When checks lately got through while the hosts were silent. */
    lives: Span[] = [];
    names: NameService = { status: "unknown", spell: null };
    blockages: KnownBlockage[] = [];
    /** The last check that saw a new connection hang. */
    hung = { startMs: -Infinity, often: false, resumed: false };
    /** When one last got through to hosts that were silent, and when several in a row last did not. */
    returnedMs = -Infinity;
    missedMs = -Infinity;
    /** Lesser faults after which these hosts' connections recover as from a drop. */
    recoveries: (Span & Pick<Fault, "hosts">)[] = [];
    routeReviewedMs = -Infinity;
    /** The recent ones, and how far the search for them has come. */
    renewals: Renewal[] = [];
    renewalsUntilMs = -Infinity;
    /** Those that are open, and the recent ones, whose evidence must not count twice. */
    faults: KnownFault[] = [];
    /** The share of loss trials that slow servers spoil on a calm line. */
    background = FIRST_BACKGROUND;
    talliedUntilMs = -Infinity;
    lossPercent: number | null = null;

    /** `sinceMs` is when this stretch of measuring began. */
    constructor(readonly sinceMs: number) {
        this.lifeMs = this.routeReviewedMs = sinceMs;
    }
}

export interface StandingDelay {
    readonly delayMs: number;
    /** Whether the router and the modem have it too. */
    readonly local: boolean;
}

/** What the detectors read. */
export interface Stream extends Timing {
    readonly nowMs: number;
    readonly line: LineState;
    /** The local ones too. */
    readonly allHosts: readonly HostState[];
    readonly standing: StandingDelay;
    /** The internet hosts that have answered, or all of them if none has. */
    readonly hosts: readonly HostState[];
    readonly noneReached: boolean;
    /** The internet hosts' probes, in the order in which they were sent. */
    readonly readings: readonly Reading[];
    /** The time from one probe to the next. */
    readonly stepMs: number;
    /** The user has said that this is how the line is. */
    readonly accepted: boolean;
    /** The spread of a typical host: the noise of this line on a good day. */
    readonly spreadMs: number;
}

export interface SettledStream extends Stream {
    /** All is reported, and no drop is in doubt, up to here. */
    readonly horizonMs: number;
}

/** A stretch in which nearly every answer was late. */
export type Burst = Span & { readonly late: readonly Reading[] };

export interface Trial {
    readonly reading: Reading;
    readonly lost: boolean;
    /** It may have been one of several hosts that renewed their connections together. */
    doubtful?: boolean;
}

/** A host that has lately had bad probes of its own. */
export interface Suspect {
    readonly host: HostState;
    readonly own: readonly Reading[];
    /** How often the probes of the better hosts have been unanswered, and late, of late. */
    readonly background: { readonly unanswered: number; readonly late: number };
}

/** The stream once each probe has been compared with its host's baseline. */
export interface RatedStream extends SettledStream {
    /** The part that speaks of the line, and not of single hosts. Its readings end at the horizon. */
    readonly path: SettledStream;
    /** The shared path's answers of the last minute, or more where probes are few. */
    readonly answers: readonly Reading[];
    readonly bursts: readonly Burst[];
    readonly trials: readonly Trial[];
    readonly suspects: readonly Suspect[];
    /** The delay that all hosts have just now. */
    readonly levelMs: number;
    /** The public address may have changed, and with it the path that the baselines describe. */
    readonly pathInDoubt?: boolean;
}
