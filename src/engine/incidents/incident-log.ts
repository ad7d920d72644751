import type { Fault, Findings } from "../blame/diagnosis";
import { logImpairment } from "../../core/incidents/impairment-entries";
import {
    continuable,
    extendEntry,
    openEntry,
    type LogEntry,
} from "./incident-state";
import { logDrop, withdrawDrop } from "./outages";
import { logServices } from "./services";

/** The store has them all. These serve to continue one, and to show it at once. */
const MAX_ENTRIES = 60;

/** Call when measuring stops. */
export function cutShort(log: LogEntry[]): void {
    for (const entry of log) {
        entry.sealed = true;
        if (entry.incident.status === "ongoing")
            entry.incident = { ...entry.incident, status: "cut-short" };
    }
}

/** Call when the baselines that they were measured against no longer hold. */
export function endImpairments(log: LogEntry[]): void {
    for (const entry of log) {
        if (entry.kind !== "impairment" || entry.sealed) continue;
        entry.sealed = true;
        entry.incident = { ...entry.incident, status: "ended" };
    }
}

export function logFindings(log: LogEntry[], findings: Findings): void {
    const { faults, news, dropping } = findings;
    const ongoing = new Set<LogEntry | undefined>();
    let dropped = log.findLast(({ kind }) => kind === "outage");
    for (const fault of faults) {
        if (fault.verdict.cause === "dns") ongoing.add(logDns(log, fault));
        else if (fault.trouble.symptom === "down")
            dropped = logDrop(log, fault);
        else if (fault.trouble === news.impairment)
            ongoing.add(logImpairment(log, fault, news.lossPercent));
        else withdrawDrop(log, fault);
    }
    if (dropping) ongoing.add(dropped);
    for (const entry of logServices(log, findings)) ongoing.add(entry);

    for (const entry of log) {
        const status = ongoing.has(entry) ? "ongoing" : "ended";
        if (!entry.sealed && entry.incident.status !== status)
            entry.incident = { ...entry.incident, status };
    }
    const oldest =
        log.length > MAX_ENTRIES
            ? log.findIndex(({ incident }) => incident.status !== "ongoing")
            : -1;
    if (oldest >= 0) log.splice(oldest, 1);
}

/** The line works meanwhile, so this is no downtime. */
function logDns(log: LogEntry[], { trouble, verdict }: Fault): LogEntry {
    const entry =
        continuable(log, "dns", trouble.sinceMs).at(-1) ??
        openEntry(log, "dns", trouble.sinceMs);
    extendEntry(entry, [trouble], verdict, true);
    return entry;
}
