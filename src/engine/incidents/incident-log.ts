import { CONFIG } from "../../model/config";
import { groupOf, type Verdict } from "../../model/fault";
import {
    type Incident,
    NEW_NETWORK_MS,
    SAME_INCIDENT_MS,
    stopped,
} from "../../model/incident";
import type { Command } from "../../model/measurement";
import { lengthMs, type Span } from "../../model/span";
import { explains, isOpenCut } from "../arbiter/arbiter";
import type { Blamed, Diagnosis } from "../blame/diagnosis";
import { countOf, leastOf } from "../figures";
import { OUTAGE_MS } from "../stream/line-state";
import { lostIn } from "../stream/loss-trials";
import { isAlive, isAnswered, isExcused } from "../stream/reading";
import type { LineState, RatedStream, Reading } from "../types";
import { logImpairment } from "./impairments";
import {
    continuable,
    extendIncident,
    type IncidentState,
    latestIncident,
    openIncident,
} from "./incident-state";
import { logDrop, withdrawDrop } from "./outages";
import { logServices } from "./services";

/** The history has them all. These serve to continue one, and to show it at once. */
const MAX_KEPT = 60;
/** A fault can be dated back through the whole stream, and then continue an incident that ended before that. */
const MAY_CONTINUE_MS = CONFIG.windowMs + SAME_INCIDENT_MS;

const LAST_SEEN_MS = 10_000;
/** After a stop, loss is over once this many losses are lacking, at half its rate. */
const LOSSES_LACKING = 4.5;

/** Light loss can go unseen for this long, and still be open. */
const LOSS_UNSEEN_MS = 90_000;

/** Whether it was last seen so shortly before an outage that this hid how it went on. */
const ledInto = ({ endMs, symptom }: Incident, outage: Span): boolean =>
    outage.startMs - endMs <
    (symptom === "lossy" ? LOSS_UNSEEN_MS : SAME_INCIDENT_MS);

/** While drops keep coming, their incident goes on between them. */
export function logVerdicts(
    log: IncidentState[],
    blamed: readonly Blamed[],
    { verdicts }: Diagnosis,
    stream: RatedStream,
): void {
    const ongoing = new Set<IncidentState | undefined>();
    for (const one of blamed.filter(({ fault }) => fault.kind !== "service")) {
        const { detector, fault } = one;
        takeOver(log, one);
        const logged = logVerdict(log, fault);
        if (logged) logged.detector = detector;
        if (!fault.over) ongoing.add(logged);
    }
    if (verdicts.some(({ kind }) => kind === "repeated-drops"))
        ongoing.add(log.findLast(({ group }) => group === "outage"));
    for (const logged of logServices(log, blamed, stream)) {
        logged.detector = `service-${logged.incident.symptom}`;
        ongoing.add(logged);
    }

    const { line, nowMs } = stream;
    const outage = line.faults.find(isOpenCut)?.fault;
    for (const logged of log) {
        const { incident, group, sealed, hiddenUntilMs, gap } = logged;
        const seenMs = Math.max(incident.endMs, hiddenUntilMs);
        const cut = outage && ledInto({ ...incident, endMs: seenMs }, outage);
        const recent = ongoing.has(logged) || seenMs > nowMs - LAST_SEEN_MS;
        const hidden =
            group !== "outage" &&
            (cut || (recent && isUntried(logged, stream)));
        if (hidden) logged.hiddenUntilMs = Math.max(hiddenUntilMs, nowMs);
        const status =
            ongoing.has(logged) ||
            (hidden && group !== "line" && incident.status === "ongoing")
                ? "ongoing"
                : "ended";
        if (!sealed && !gap && incident.status !== status)
            logged.incident = { ...incident, status };
    }
}

/** Whether nothing has shown it to be over: the resolver has not been asked, or its hosts have said too little. */
function isUntried(logged: IncidentState, stream: RatedStream): boolean {
    const { group, names, incident, gap } = logged;
    const { line, hosts, trials } = stream;
    const { kind, size } = incident.basis;
    const own = hosts.filter(({ target }) => names.has(target.id));
    const most = (is: (last: Reading) => boolean): boolean =>
        countOf(own, (one) => one.readings.slice(-1).some(is)) * 2 > own.length;
    const lacking = (trials.length * size) / 2 - lostIn(trials).length;
    const lately = stream.nowMs - (gap ?? incident).endMs < CONFIG.windowMs;
    if (gap && lately && kind === "loss" && lacking < LOSSES_LACKING)
        return true;
    if (kind === "service" && most((one) => !isAnswered(one))) return true;
    if (group === "line" && countOf(hosts, isAlive) < 2) return true;
    const { status, slow, unsettled } = line.names;
    if (group !== "dns") return line.drops.length > 0 && most(isExcused);
    const doubted = status !== "fine" || !!slow || !!unsettled;
    return doubted && (lately || line.drops.length > 0);
}

function logVerdict(
    log: IncidentState[],
    verdict: Verdict,
): IncidentState | undefined {
    if (verdict.outage) return logDrop(log, verdict);
    if (verdict.over) return void withdrawDrop(log, verdict);
    if (groupOf(verdict) === "line") return logImpairment(log, verdict);
    const logged = latestIncident(log, verdict);
    extendIncident(logged, verdict, verdict.kind === "dns");
    return logged;
}

/** A new fault that explains most of some recent incidents is what they were, and takes their place in the log. */
function takeOver(log: IncidentState[], found: Blamed): void {
    const { fault } = found;
    const own = continuable(log, fault).map((one) => one.incident);
    if (own.some(({ finding }) => finding === fault.finding)) return;
    const explained = log.filter(
        ({ detector = "", sealed, incident: { basis, startMs, endMs } }) =>
            !sealed &&
            fault.startMs < (startMs + endMs) / 2 &&
            explains(found, { detector, fault: { ...basis, startMs, endMs } }),
    );
    const taken = explained.map(({ incident }) => incident);
    const [id, ...replaces] = taken.flatMap((one) => [
        one.id,
        ...(one.replaces ?? []),
    ]);
    if (!id) return;
    for (const one of explained) log.splice(log.indexOf(one), 1);
    const startMs = leastOf([fault, ...taken], (one) => one.startMs);
    const logged = openIncident(log, { ...fault, startMs });
    const kept = { id, replaces, network: taken[0]?.network };
    logged.incident = { ...logged.incident, ...kept, endMs: fault.endMs };
}

/** Those that may not have been over when measuring stopped, at `stopMs`: they went on, had only just paused, or were hidden by a drop that had. */
function unfinished<T extends Incident>(
    all: readonly T[],
    stopMs: number,
): T[] {
    const isFresh = ({ status, endMs }: Incident): boolean =>
        status !== "ended" || stopMs - endMs < SAME_INCIDENT_MS;
    const drop = all
        .findLast((one) => one.drops?.length && isFresh(one))
        ?.drops?.at(-1);
    return all.filter((one) =>
        one.drops?.length
            ? one.status !== "ended"
            : isFresh(one) || (!!drop && ledInto(one, drop)),
    );
}

/** Call when measuring stops. */
export function cutShort(log: IncidentState[], stopMs: number): void {
    const open = unfinished(
        log.map(({ incident }) => incident),
        stopMs,
    );
    for (const logged of log) {
        const { incident, hiddenUntilMs } = logged;
        logged.sealed ||=
            !open.includes(incident) &&
            stopMs - hiddenUntilMs > SAME_INCIDENT_MS;
        logged.incident = stopped(incident);
    }
}

/** Takes up what the page before this one had to leave. */
export function restoreIncidents(
    log: IncidentState[],
    { incidents, rounds }: Command & { type: "restore" },
): void {
    const stopMs = rounds.at(-1)?.timeMs ?? Infinity;
    for (const incident of unfinished(incidents, stopMs)) {
        const { id, basis, hosts, hostIds, symptom } = incident;
        const looks = lengthMs(incident) / CONFIG.intervalMs;
        const known = log.some((logged) => logged.incident.id === id);
        if (known || !basis || !hostIds) continue;
        log.unshift({
            ...openIncident([], basis),
            incident: stopped({ ...incident, basis, hostIds }),
            names: new Map(
                hostIds.map((id, index) => [
                    id,
                    { name: hosts[index] ?? id, looks },
                ]),
            ),
            symptoms: { [symptom]: { verdict: basis, looks } },
        });
    }
}

/** What was unfinished goes on if it is found again as soon as measuring does, at `sinceMs`. */
export function resume(log: IncidentState[], line: LineState): void {
    const { sinceMs } = line;
    for (const logged of log) {
        const { status, endMs, drops } = logged.incident;
        const earlier = status === "ended" && endMs < sinceMs;
        if (logged.sealed || !(earlier || status === "cut-short")) continue;
        logged.sealed =
            sinceMs - endMs > NEW_NETWORK_MS || sinceMs < endMs - OUTAGE_MS;
        logged.gap = {
            startMs: endMs,
            endMs: Math.max(endMs, Math.round(sinceMs)),
        };
        // The first probes may still meet a drop that was going on.
        const drop = !earlier && !logged.sealed && drops?.at(-1);
        if (drop && logged.hiddenUntilMs < sinceMs)
            line.drops.push({ ...drop, endMs: sinceMs });
        // Anything but an outage takes a while to show again.
        logged.hiddenUntilMs = Math.max(
            logged.hiddenUntilMs,
            sinceMs + (logged.group === "outage" ? 0 : SAME_INCIDENT_MS),
        );
    }
}

/** Call when the baselines that they were measured against no longer hold. */
export function endImpairments(log: IncidentState[]): void {
    for (const logged of log) {
        if (!["line", "route"].includes(logged.group) || logged.sealed)
            continue;
        logged.sealed = true;
        if (logged.incident.status === "ongoing")
            logged.incident = { ...logged.incident, status: "ended" };
    }
}

/** Makes room, but never at the cost of an incident that may still change. Returns those that went. */
export function forgetOldIncidents(
    log: IncidentState[],
    nowMs: number,
): IncidentState[] {
    const closed = log.filter(
        ({ incident }) =>
            incident.status !== "ongoing" &&
            nowMs - incident.endMs > MAY_CONTINUE_MS,
    );
    const forgotten = closed.slice(0, Math.max(0, log.length - MAX_KEPT));
    for (const logged of forgotten) log.splice(log.indexOf(logged), 1);
    return forgotten;
}
