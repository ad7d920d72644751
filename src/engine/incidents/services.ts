import type { Fault } from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { serviceVerdict } from "../blame/cause";
import type { Blamed } from "../blame/diagnosis";
import type { Stream } from "../types";
import {
    continuable,
    extendIncident,
    type IncidentState,
    openIncident,
} from "./incident-state";

/** Returns the incidents that are going on. */
export function logServices(
    log: IncidentState[],
    blamed: readonly Blamed[],
    stream: Stream,
): IncidentState[] {
    const groups = new Map<IncidentState, Fault[]>();
    for (const { fault } of blamed) {
        if (fault.kind !== "service") continue;
        const { startMs, hosts } = fault;
        const candidates = continuable(log, fault);
        const ownStartMs = startAfterOutages(log, startMs);
        // Hosts that fail together are one incident; one that fails later is another.
        const logged =
            candidates.findLast(({ names }) =>
                hosts.some(({ id }) => names.has(id)),
            ) ??
            candidates.findLast(
                ({ incident }) =>
                    Math.abs(ownStartMs - incident.startMs) <= SAME_INCIDENT_MS,
            ) ??
            openIncident(log, { ...fault, startMs: ownStartMs });
        groups.set(logged, [...(groups.get(logged) ?? []), fault]);
    }
    for (const [logged, together] of groups) {
        const verdict = serviceVerdict(together, stream);
        const known = verdict?.hosts.every(({ id }) => logged.names.has(id));
        if (verdict) extendIncident(logged, verdict, !!known);
    }
    return [...groups.keys()];
}

/** Its evidence can reach back across a long outage, in which nothing was known of it. */
function startAfterOutages(
    log: readonly IncidentState[],
    startMs: number,
): number {
    const isLong = ({ group, incident }: IncidentState): boolean =>
        group === "outage" && incident.downMs > SAME_INCIDENT_MS;
    const endsMs = log.filter(isLong).map(({ incident }) => incident.endMs);
    return Math.max(startMs, ...endsMs);
}
