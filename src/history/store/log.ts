import type { AddressChange } from "../../model/address-change";
import type { CheckUp } from "../../model/check-up";
import { mergeIncidents, type Incident } from "../../model/incident";
import type { LoadTest } from "../../model/load-test";
import type { RouteChange } from "../../model/route-change";
import type { Status } from "../../model/status";
import { worded } from "../../wording/incidents";
import {
    isAddressChange,
    isCheckUp,
    isIncident,
    isLoadTest,
    isRouteChange,
} from "./stored-shapes";

/** All that happened, as against what was sampled. Each list is oldest first. */
export interface Log {
    readonly incidents: readonly Incident[];
    readonly addressChanges: readonly AddressChange[];
    readonly routeChanges: readonly RouteChange[];
    readonly loadTests: readonly LoadTest[];
    readonly checkUps: readonly CheckUp[];
}

export type LogRecord = Log[keyof Log][number];

const GUARDS: Record<keyof Log, (record: unknown) => boolean> = {
    incidents: isIncident,
    addressChanges: isAddressChange,
    routeChanges: isRouteChange,
    loadTests: isLoadTest,
    checkUps: isCheckUp,
};
export const LOG_LISTS = Object.keys(GUARDS) as (keyof Log)[];

const logWith = (listOf: (name: keyof Log) => readonly unknown[]): Log =>
    Object.fromEntries(
        LOG_LISTS.map((name) => [name, listOf(name)]),
    ) as unknown as Log;

export const logOf = (records: readonly unknown[]): Log =>
    logWith((name) => records.filter(GUARDS[name]));

export const liveLog = (status: Status): Log =>
    logWith((name) =>
        name === "incidents" ? status.incidents.map(worded) : status[name],
    );

export const recordsOf = (log: Log): LogRecord[] =>
    LOG_LISTS.flatMap((name): readonly LogRecord[] => log[name]);

/** What is in memory replaces its stored self. */
export function mergeLogs(stored: Log, live: Log = logOf([])): Log {
    return logWith((name) =>
        name === "incidents"
            ? mergeIncidents(stored.incidents, live.incidents)
            : latestOfEach([...stored[name], ...live[name]]),
    );
}

function latestOfEach(records: readonly LogRecord[]): LogRecord[] {
    return [
        ...new Map(records.map((record) => [record.id, record])).values(),
    ].sort((a, b) => a.startMs - b.startMs);
}
