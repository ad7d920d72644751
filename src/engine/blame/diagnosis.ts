// Puts a cause to each fault, and ranks them for the page.
import {
    groupOf,
    isLineVerdict,
    type Symptom,
    type Verdict,
} from "../../model/fault";
import { DROPS_THAT_RECUR, SAME_INCIDENT_MS } from "../../model/incident";
import type { ClockReading } from "../../model/measurement";
import type { Found } from "../arbiter/arbiter";
import type { Faults } from "../arbiter/find-faults";
import { isAnswered, sentBetween } from "../stream/reading";
import type { Stream } from "../types";
import {
    NO_WITNESSES,
    ofDevice,
    serviceVerdict,
    verdictOn,
    worstFirst,
} from "./cause";
import {
    awaitsRouter,
    isPending,
    placeFault,
    type Placement,
} from "./placement";
import { nextQuickRouter, type QuickRouter, RESTED } from "./quick-router";

/** Loss is placed by odds, so the router is probed more often for this long even after a first answer. */
const CHECK_LOSS_MS = 20_000;

/** What one diagnosis must know from those before it. */
export interface Diagnosis {
    /** The one that matters most comes first. */
    readonly verdicts: readonly Verdict[];
    readonly atMs: number;
    readonly placements: Partial<Record<Symptom, Placement>>;
    readonly quickRouter: QuickRouter;
    /** Some systems call themselves offline while the internet works. */
    readonly offline: "no" | "claimed" | "disproved";
}

/** A fault of one look with its cause, for the log. */
export interface Blamed extends Found {
    readonly fault: Verdict;
}

/** An outage, then drops that recur, then the rest of the line, and its parts last. */
const rankOf = (verdict: Verdict): number =>
    verdict.kind === "repeated-drops"
        ? 0
        : verdict.outage
          ? -1
          : isLineVerdict(verdict)
            ? 1
            : 2;

export function diagnose(
    before: Diagnosis | null,
    { stream, found, suspected }: Faults,
    { online, lagMs = 0 }: ClockReading,
): [Diagnosis, Blamed[]] {
    const { nowMs, horizonMs } = stream;
    const previous: Diagnosis = before ?? {
        verdicts: [],
        atMs: nowMs,
        placements: {},
        quickRouter: RESTED,
        offline: "no",
    };
    const offline = online ? "no" : nextOffline(previous, stream);
    const placements = { ...previous.placements };
    const [blamed, shown, current]: [Blamed[], Verdict[], Placement[]] = [
        [],
        [],
        [],
    ];

    for (const { detector, fault } of found) {
        const { symptom, outage, over, kind } = fault;
        const placement =
            outage || groupOf(fault) === "line"
                ? (placements[symptom] = placeFault(
                      placements[symptom],
                      fault,
                      stream,
                      { offline: offline === "claimed", lagMs },
                  ))
                : null;
        const witnesses = placement?.witnesses ?? NO_WITNESSES;
        const verdict = verdictOn(
            ofDevice(fault, witnesses, placement?.lagMs ?? 0),
            witnesses,
        );
        const pending = !!placement && !over && isPending(placement, nowMs);
        // Which incident an outage belongs to depends on its cause.
        if (!(outage && pending)) blamed.push({ detector, fault: verdict });
        if (over || kind === "service") continue;
        if (placement) current.push(placement);
        // While the witnesses are awaited, what was said of the line stands.
        shown.push(
            ...(pending
                ? previous.verdicts
                      .filter((said) => outage || groupOf(said) === "line")
                      .filter(isLineVerdict)
                      .slice(0, 1)
                : [verdict]),
        );
    }

    if (horizonMs - (placements.down?.fault.endMs ?? 0) > SAME_INCIDENT_MS)
        delete placements.down;
    const drops = placements.down;
    if (drops && drops.count >= DROPS_THAT_RECUR && !current.includes(drops))
        shown.push(
            verdictOn(
                {
                    ...drops.fault,
                    kind: "repeated-drops",
                    cause: undefined,
                    finding: undefined,
                    evidence: { count: drops.count },
                },
                drops.best,
            ),
        );
    const services = serviceVerdict(
        found.flatMap(({ fault }) => (fault.kind === "service" ? fault : [])),
        stream,
    );
    const verdicts = shown
        .concat(services ?? [])
        .sort((a, b) => rankOf(a) - rankOf(b) || worstFirst(a, b));

    const quickRouter = nextQuickRouter(
        previous.quickRouter,
        {
            wanted:
                suspected ||
                (!!drops && awaitsRouter(drops.best)) ||
                current.some((one) => needsRouter(one, nowMs)),
            calm: current.length === 0 && !drops,
        },
        nowMs - previous.atMs,
    );
    return [
        { verdicts, atMs: nowMs, placements, quickRouter, offline },
        blamed,
    ];
}

/** The claim is false once a probe that was sent under it has been answered. */
function nextOffline(
    { offline, atMs }: Diagnosis,
    { readings }: Stream,
): Diagnosis["offline"] {
    if (offline === "no") return "claimed";
    return sentBetween(readings, atMs).some(isAnswered) ? "disproved" : offline;
}

const needsRouter = (
    { fault, foundMs, witnesses }: Placement,
    nowMs: number,
): boolean =>
    (fault.symptom === "lossy" && nowMs - foundMs < CHECK_LOSS_MS) ||
    awaitsRouter(witnesses);
