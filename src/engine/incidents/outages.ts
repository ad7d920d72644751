import { formatDropTime } from "../../wording/format";
import { OUTAGE_MS } from "../detectors/drop";
import type { Span } from "../../core/line/trouble";
import { sum } from "../../model/figures/statistics";
import type { Fault } from "../blame/diagnosis";
import type { Verdict } from "../../core/verdict/verdict";
import {
    DROPS_THAT_RECUR,
    MAX_DROPS,
    type Cause,
    type Incident,
} from "../../model/incident";
import {
    continuable,
    extendEntry,
    openEntry,
    type LogEntry,
} from "./incident-state";

/** A router that fails can answer for a moment longer than the line. Nobody restarts one this soon. */
const SETTLING_MS = 9000;
/** A settled cause also holds for a drop that follows this closely. */
const RELAPSE_MS = 2000;

/**
 * Drops close together are one incident, unless they have different causes. A
 * drop keeps the cause of its first seconds: restarting the router does not make it the router's fault.
 */
export function logDrop(
    log: LogEntry[],
    { trouble, verdict }: Fault,
): LogEntry {
    const { sinceMs, untilMs } = trouble;
    const candidates = continuable(log, "outage", sinceMs);
    const lasting = candidates.find(
        ({ incident }) => sinceMs <= incident.endMs,
    );
    const same = lasting?.incident.drops?.at(-1);
    const entry =
        lasting ??
        candidates.findLast(
            ({ incident }) =>
                (incident.drops?.length ?? 0) < MAX_DROPS &&
                (isRelapseOf(incident, sinceMs) ||
                    !contradicts(verdict, incident.verdict)),
        ) ??
        openEntry(log, "outage", sinceMs);
    const earlier = entry.incident.drops?.filter((drop) => drop !== same) ?? [];
    const young =
        earlier.length === 0 && untilMs - entry.incident.startMs < SETTLING_MS;
    extendEntry(entry, [trouble], verdict, !young);
    setDrops(entry, [
        ...earlier,
        {
            startMs: same?.startMs ?? sinceMs,
            endMs: Math.max(untilMs, same?.endMs ?? 0),
        },
    ]);
    return entry;
}

function isRelapseOf({ drops }: Incident, sinceMs: number): boolean {
    const last = drops?.at(-1);
    return (
        !!last &&
        last.endMs - last.startMs >= SETTLING_MS &&
        sinceMs - last.endMs < RELAPSE_MS
    );
}

function contradicts({ cause }: Verdict, logged: Cause): boolean {
    const placed = cause !== "connection" && logged !== "connection";
    // A short drop often misses the modem, so only the router's side is compared.
    return placed && (cause === "local") !== (logged === "local");
}

/** The silence that was logged last turned out to be a queue filling. */
export function withdrawDrop(
    log: LogEntry[],
    { trouble, verdict }: Fault,
): void {
    const entry = continuable(log, "outage", trouble.sinceMs).find(
        ({ incident }) => incident.endMs > trouble.sinceMs,
    );
    if (!entry) return;
    const drops =
        entry.incident.drops?.filter(
            ({ startMs }) => startMs !== trouble.sinceMs,
        ) ?? [];
    if (drops.length > 0) return setDrops(entry, drops);
    entry.kind = "impairment";
    entry.accounts = {};
    entry.incident = { ...entry.incident, drops, downMs: 0, brief: false };
    extendEntry(entry, [trouble], verdict, false);
}

/** The address has changed since `sinceMs`, and so probably in the drop of that time. */
export function noteNewAddress(log: LogEntry[], sinceMs: number): void {
    const entry = log.findLast(
        ({ kind, incident }) => kind === "outage" && incident.endMs > sinceMs,
    );
    if (!entry?.incident.drops) return;
    entry.newAddress = true;
    setDrops(entry, entry.incident.drops);
}

function setDrops(entry: LogEntry, drops: readonly Span[]): void {
    const lengthsMs = drops.map(({ startMs, endMs }) => endMs - startMs);
    const incident = {
        ...entry.incident,
        drops,
        endMs: drops.at(-1)?.endMs ?? entry.incident.endMs,
        downMs: sum(lengthsMs),
        brief:
            drops.length < DROPS_THAT_RECUR &&
            Math.max(...lengthsMs) < OUTAGE_MS,
    };
    const counted =
        drops.length > 1
            ? `${drops.length} drops, ${formatDropTime(incident.downMs)} in all. `
            : "";
    entry.incident = {
        ...incident,
        evidence:
            counted +
            (entry.accounts.down?.evidence ?? "") +
            (entry.newAddress ? " The public address changed." : ""),
    };
}
