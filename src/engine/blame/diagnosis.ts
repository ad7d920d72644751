// Puts a cause to each fault, and ranks them for the page.
import type { Fault, Symptom, Verdict } from "../../model/fault";
import { groupOf, isLineVerdict } from "../../model/fault";
import { DROPS_THAT_RECUR, SAME_INCIDENT_MS } from "../../model/incident";
import type { ClockReading } from "../../model/measurement";
import type { Found } from "../arbiter/arbiter";
import type { Faults } from "../arbiter/find-faults";
import { isAnswered, sentBetween } from "../stream/reading";
import type { Stream } from "../types";
import {
    isOfDevice,
    NO_WITNESSES,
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
import { QuickRouter, spendAllowance } from "./quick-router";

/** Loss is placed by odds, so the router is probed more often for this long even after a first answer. */
const CHECK_LOSS_MS = 20_000;
const DEVICE = { cause: "local", place: "device" } as const;

/** What the latest look came to, and what the next must know of it. */
export class Diagnosis {
    /** The one that matters most comes first. */
    verdicts: readonly Verdict[] = [];
    readonly placements: Partial<Record<Symptom, Placement>> = {};
    readonly quickRouter = new QuickRouter();
    /** Some systems call themselves offline while the internet works. */
    offline: "no" | "claimed" | "disproved" = "no";

    constructor(public atMs: number) {}
}

/** A fault of one look with its cause, for the log. */
export type Blamed = Found & { readonly fault: Verdict };

/** An outage, then drops that recur, then the rest of the line, and its parts last. */
function rankOf(verdict: Verdict): number {
    if (verdict.kind === "repeated-drops") return 0;
    return verdict.outage ? -1 : isLineVerdict(verdict) ? 1 : 2;
}

export function diagnose(
    diagnosis: Diagnosis,
    { stream, found, suspected }: Faults,
    { online, lagMs = 0 }: ClockReading,
): Blamed[] {
    const { nowMs, horizonMs } = stream;
    const { placements, verdicts: said, quickRouter, atMs } = diagnosis;
    diagnosis.offline = online ? "no" : nextOffline(diagnosis, stream);
    const device = { offline: diagnosis.offline === "claimed", lagMs };
    const place = (fault: Fault): Placement =>
        (placements[fault.symptom] = placeFault(
            placements[fault.symptom],
            fault,
            stream,
            device,
        ));
    const blamed: Blamed[] = [];
    const shown: Verdict[] = [];
    const current: Placement[] = [];
    for (const { detector, fault } of found) {
        const { outage, over, kind } = fault;
        const placed =
            outage || groupOf(fault) === "line" ? place(fault) : null;
        const witnesses = placed?.witnesses ?? NO_WITNESSES;
        const busy = isOfDevice(fault, witnesses, placed?.lagMs ?? 0);
        const verdict = verdictOn({ ...fault, ...(busy && DEVICE) }, witnesses);
        const pending = !!placed && !over && isPending(placed, nowMs);
        // Which incident an outage belongs to depends on its cause.
        if (!(outage && pending)) blamed.push({ detector, fault: verdict });
        if (over || kind === "service") continue;
        if (placed) current.push(placed);
        // While the witnesses are awaited, what was said of the line stands.
        const standing = pending
            ? said.find((one) =>
                  outage ? isLineVerdict(one) : groupOf(one) === "line",
              )
            : verdict;
        if (standing) shown.push(standing);
    }

    if (horizonMs - (placements.down?.fault.endMs ?? 0) > SAME_INCIDENT_MS)
        delete placements.down;
    const drops = placements.down;
    if (drops && drops.count >= DROPS_THAT_RECUR && !current.includes(drops)) {
        const any = { ...drops.fault, cause: undefined, finding: undefined };
        const evidence = { count: drops.count };
        shown.push(
            verdictOn({ ...any, kind: "repeated-drops", evidence }, drops.best),
        );
    }
    const services = found
        .map(({ fault }) => fault)
        .filter(({ kind }) => kind === "service");
    diagnosis.verdicts = shown
        .concat(serviceVerdict(services, stream) ?? [])
        .sort((a, b) => rankOf(a) - rankOf(b) || worstFirst(a, b));
    diagnosis.atMs = nowMs;

    const needsRouter = ({ fault, foundMs, witnesses }: Placement): boolean =>
        (fault.symptom === "lossy" && nowMs - foundMs < CHECK_LOSS_MS) ||
        awaitsRouter(witnesses);
    const wanted =
        suspected ||
        (!!drops && awaitsRouter(drops.best)) ||
        current.some(needsRouter);
    const calm = current.length === 0 && !drops;
    spendAllowance(quickRouter, { wanted, calm }, nowMs - atMs);
    return blamed;
}

/** The claim is false once a probe that was sent under it has been answered. */
function nextOffline(
    { offline, atMs }: Diagnosis,
    { readings }: Stream,
): Diagnosis["offline"] {
    if (offline === "no") return "claimed";
    return sentBetween(readings, atMs).some(isAnswered) ? "disproved" : offline;
}
