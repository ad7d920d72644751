import type { Cause, Verdict } from "../../model/fault";
import { downSpans, DROPS_THAT_RECUR, MAX_DROPS } from "../../model/incident";
import { lengthMs, type Span, unionMs } from "../../model/span";
import type { LiveIncident } from "../../model/status";
import { OUTAGE_MS } from "../stream/line-state";
import {
    continuable,
    extendIncident,
    type IncidentState,
    openIncident,
} from "./incident-state";

/** A router that fails can answer for a moment longer than the line. Nobody restarts one this soon. */
const SETTLING_MS = 9000;
/** A settled cause also holds for a drop that follows this closely. */
const RELAPSE_MS = 2000;

/**
 * Drops close together are one incident, unless they have different causes. A
 * drop keeps the cause of its first seconds: restarting the router does not make it the router's fault.
 */
export function logDrop(log: IncidentState[], verdict: Verdict): IncidentState {
    const { startMs, endMs } = verdict;
    const candidates = continuable(log, verdict);
    const lasting = candidates.find(
        ({ incident, gap }) =>
            startMs <=
            (gap
                ? gap.endMs + OUTAGE_MS
                : (incident.drops?.at(-1)?.endMs ?? -Infinity)),
    );
    const same = lasting?.incident.drops?.at(-1);
    const logged =
        lasting ??
        candidates.findLast(
            ({ incident }) =>
                (incident.drops?.length ?? 0) < MAX_DROPS &&
                (isRelapseOf(incident, startMs) ||
                    !contradicts(verdict.cause, incident.verdict)),
        ) ??
        openIncident(log, verdict);
    const earlier =
        logged.incident.drops?.filter((drop) => drop !== same) ?? [];
    const young =
        earlier.length === 0 && endMs - logged.incident.startMs < SETTLING_MS;
    extendIncident(logged, verdict, !young);
    const lastMs = Math.max(endMs, same?.endMs ?? 0);
    const drop = { startMs: same?.startMs ?? startMs, endMs: lastMs };
    setDrops(logged, [...earlier, drop]);
    return logged;
}

function isRelapseOf({ drops }: LiveIncident, startMs: number): boolean {
    const last = drops?.at(-1);
    if (!last || lengthMs(last) < SETTLING_MS) return false;
    return startMs - last.endMs < RELAPSE_MS;
}

function contradicts(found: Cause, logged: Cause): boolean {
    const placed = found !== "connection" && logged !== "connection";
    // A short drop often misses the modem, so only the router's side is compared.
    return placed && (found === "local") !== (logged === "local");
}

/** The silence that was logged last turned out to be a queue filling. */
export function withdrawDrop(log: IncidentState[], verdict: Verdict): void {
    const logged = continuable(log, { ...verdict, outage: true }).find(
        ({ incident }) => incident.endMs > verdict.startMs,
    );
    if (!logged) return;
    const drops =
        logged.incident.drops?.filter(
            ({ startMs }) => startMs !== verdict.startMs,
        ) ?? [];
    if (drops.length > 0) return setDrops(logged, drops);
    logged.group = "line";
    logged.symptoms = {};
    const noOutage = { drops, downMs: 0, brief: false, newAddress: false };
    logged.incident = { ...logged.incident, ...noOutage };
    extendIncident(logged, verdict, false);
}

/** The address has changed since `sinceMs`, and so probably in the drop of that time. */
export function noteNewAddress(log: IncidentState[], sinceMs: number): void {
    const logged = log.findLast(
        ({ group, incident }) => group === "outage" && incident.endMs > sinceMs,
    );
    if (logged) logged.incident = { ...logged.incident, newAddress: true };
}

function setDrops(logged: IncidentState, drops: readonly Span[]): void {
    const lengthsMs = drops.map(lengthMs);
    logged.incident = {
        ...logged.incident,
        drops,
        endMs: Math.max(
            drops.at(-1)?.endMs ?? 0,
            logged.incident.finding ? logged.incident.endMs : 0,
        ),
        downMs: unionMs(downSpans({ ...logged.incident, drops })),
        brief:
            drops.length < DROPS_THAT_RECUR &&
            Math.max(...lengthsMs) < OUTAGE_MS,
    };
}
