import type { Trouble } from "../../core/line/trouble";
import type { Findings } from "../blame/diagnosis";
import { serviceVerdict } from "../../core/verdict/service-text";
import { SAME_INCIDENT_MS } from "../../model/incident";
import {
    continuable,
    extendEntry,
    openEntry,
    type LogEntry,
} from "./incident-state";

/** Returns the entries that are going on. */
export function logServices(
    log: LogEntry[],
    { services, news }: Findings,
): LogEntry[] {
    // While the line is down, nothing new is known of any service.
    if (news.outage)
        return log.filter(
            ({ kind, incident }) =>
                kind === "service" && incident.status === "ongoing",
        );
    const groups = new Map<LogEntry, Trouble[]>();
    for (const trouble of services) {
        const { sinceMs, hosts } = trouble;
        const candidates = continuable(log, "service", sinceMs);
        // Hosts that fail together are one incident; one that fails later is another.
        const entry =
            candidates.findLast(({ names }) =>
                hosts.some(({ id }) => names.has(id)),
            ) ??
            candidates.findLast(
                ({ incident }) =>
                    Math.abs(sinceMs - incident.startMs) <= SAME_INCIDENT_MS,
            ) ??
            openEntry(log, "service", sinceMs);
        groups.set(entry, [...(groups.get(entry) ?? []), trouble]);
    }
    for (const [entry, troubles] of groups) {
        const verdict = serviceVerdict(troubles, news.stream);
        const sameHosts = troubles.every(({ hosts }) =>
            hosts.every(({ id }) => entry.names.has(id)),
        );
        if (verdict) extendEntry(entry, troubles, verdict, sameHosts);
    }
    return [...groups.keys()];
}
