import type { AddressChange } from "../../model/address-change";
import { mergeIncidents, type Incident } from "../../model/incident";
import type { LoadTest } from "../../model/load-test";
import type { Status } from "../../model/status";
import { worded } from "../../wording/incidents";
import { isAddressChange, isIncident, isLoadTest } from "./stored-shapes";

export type LogRecord = Incident | AddressChange | LoadTest;

/** All that happened, as against what was sampled. Each list is oldest first. */
export interface Log {
    readonly incidents: readonly Incident[];
    readonly addressChanges: readonly AddressChange[];
    readonly loadTests: readonly LoadTest[];
}

export function logOf(records: readonly unknown[]): Log {
    return {
        incidents: records.filter(isIncident),
        addressChanges: records.filter(isAddressChange),
        loadTests: records.filter(isLoadTest),
    };
}

export function liveLog({ incidents, addressChanges, loadTests }: Status): Log {
    return { incidents: incidents.map(worded), addressChanges, loadTests };
}

export function recordsOf({
    incidents,
    addressChanges,
    loadTests,
}: Log): LogRecord[] {
    return [...incidents, ...addressChanges, ...loadTests];
}

/** What is in memory replaces its stored self. */
export function mergeLogs(stored: Log, live: Log = logOf([])): Log {
    return {
        incidents: mergeIncidents(stored.incidents, live.incidents),
        addressChanges: latestOfEach([
            ...stored.addressChanges,
            ...live.addressChanges,
        ]),
        loadTests: latestOfEach([...stored.loadTests, ...live.loadTests]),
    };
}

function latestOfEach<T extends LogRecord>(records: readonly T[]): T[] {
    return [
        ...new Map(records.map((record) => [record.id, record])).values(),
    ].sort((a, b) => a.startMs - b.startMs);
}
