import type { AppState } from "../../core/app-state";
import type { AddressChange } from "../../core/incidents/address-change";
import { mergeIncidents, type Incident } from "../../core/incidents/incident";
import { isAddressChange, isIncident } from "./records";

/** All that happened, as against what was sampled. Each list is oldest first. */
export interface Log {
    readonly incidents: readonly Incident[];
    readonly addressChanges: readonly AddressChange[];
}

export function logOf(records: readonly unknown[]): Log {
    return {
        incidents: records.filter(isIncident),
        addressChanges: records.filter(isAddressChange),
    };
}

export function liveLog({ log, addressChanges }: AppState): Log {
    return { incidents: log.map(({ incident }) => incident), addressChanges };
}

export function recordsOf({
    incidents,
    addressChanges,
}: Log): (Incident | AddressChange)[] {
    return [...incidents, ...addressChanges];
}

/** What is in memory replaces its stored self. */
export function mergeLogs(stored: Log, live: Log = logOf([])): Log {
    const changes = new Map(
        [...stored.addressChanges, ...live.addressChanges].map((change) => [
            change.id,
            change,
        ]),
    );
    return {
        incidents: mergeIncidents(stored.incidents, live.incidents),
        addressChanges: [...changes.values()].sort(
            (a, b) => a.startMs - b.startMs,
        ),
    };
}
