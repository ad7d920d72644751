import type { Findings } from "../verdict/diagnosis";
import type { Trouble } from "../line/evidence";
import {
    SAME_INCIDENT_MS,
    SYMPTOMS,
    type Cause,
    type Incident,
    type Symptom,
} from "./incident";
import type { ServiceTrouble } from "../verdict/service-trouble";
import { sum } from "../statistics";
import { isUndecided, type Verdict } from "../verdict/verdict";
import { evidenceOf, serviceVerdict } from "../verdict/verdict-text";

interface Account {
    readonly rounds: number;
    readonly verdict: Cause;
    readonly evidence: string;
    /** False while the witnesses were undecided. */
    readonly settled: boolean;
}

export interface LogEntry {
    /** Replaced, never changed, so that a new object means news. */
    incident: Incident;
    readonly names: Map<string, string>;
    readonly accounts: Partial<Record<Symptom, Account>>;
    /** Measuring stopped after it, so nothing can continue it. */
    sealed: boolean;
}

/** The store has them all. These serve to continue one, and to show it at once. */
const MAX_ENTRIES = 60;
/** An incident is named after its worst symptom that lasted this share of it. */
const NAMING_SHARE = 0.2;

const isService = ({ incident }: LogEntry): boolean =>
    incident.verdict === "service";

const canContinue = (
    { incident, sealed }: LogEntry,
    sinceMs: number,
): boolean => !sealed && sinceMs - incident.endMs <= SAME_INCIDENT_MS;

/** Call when measuring stops. */
export function cutShort(log: LogEntry[]): void {
    for (const entry of log) {
        entry.sealed = true;
        if (entry.incident.status === "ongoing")
            entry.incident = { ...entry.incident, status: "cut-short" };
    }
}

export function logFindings(log: LogEntry[], findings: Findings): void {
    const touched = new Set([
        ...logConnection(log, findings),
        ...logServices(log, findings),
    ]);
    for (const entry of log) {
        if (entry.incident.status === "ongoing" && !touched.has(entry))
            entry.incident = { ...entry.incident, status: "ended" };
    }
    const oldest =
        log.length > MAX_ENTRIES
            ? log.findIndex(({ incident }) => incident.status !== "ongoing")
            : -1;
    if (oldest >= 0) log.splice(oldest, 1);
}

function logConnection(
    log: LogEntry[],
    { connection, evidence }: Findings,
): LogEntry[] {
    if (!connection) return [];
    const { trouble, verdict, brief } = connection;
    const entry =
        log.findLast(
            (known) => !isService(known) && canContinue(known, trouble.sinceMs),
        ) ?? open(log, "connection", trouble.sinceMs);
    const before = entry.incident;
    // By rounds while it lasts, so that a moment without samples is not counted.
    const stillDown =
        before.status === "ongoing" &&
        trouble.sinceMs < before.endMs - 3 * evidence.intervalMs &&
        before.downMs > 0;
    const newMs =
        trouble.untilMs -
        Math.max(trouble.sinceMs, before.downMs > 0 ? before.endMs : 0);
    const downMs =
        trouble.symptom === "down"
            ? before.downMs + (stillDown ? evidence.intervalMs : newMs)
            : before.downMs;
    const onlyBrief = brief && Object.keys(entry.accounts).length === 0;
    if (!brief) extend(entry, [trouble], verdict);
    else if (onlyBrief) describeDrop(entry, trouble, verdict);
    entry.incident = {
        ...entry.incident,
        endMs: Math.max(before.endMs, trouble.untilMs),
        downMs,
        brief: onlyBrief,
    };
    return brief ? [] : [entry];
}

function describeDrop(
    entry: LogEntry,
    { hosts }: Trouble,
    { cause, witnesses: { gateway } }: Verdict,
): void {
    const router = {
        fine: " The router answered.",
        suffering: " So did the router.",
        unsure: "",
        absent: "",
    }[gateway];
    entry.incident = {
        ...entry.incident,
        verdict: cause,
        hosts: hosts.map(({ series }) => series.name),
        evidence: `All ${hosts.length} internet hosts failed at once, for a moment.${router}`,
    };
}

function logServices(
    log: LogEntry[],
    { services, evidence }: Findings,
): LogEntry[] {
    const outage = log.findLast(
        (entry) => !isService(entry) && !entry.incident.brief && !entry.sealed,
    )?.incident;
    // Hosts that come back a little late belong to the outage.
    const inOutage =
        !!outage && evidence.timeMs - outage.endMs <= SAME_INCIDENT_MS;
    const groups = new Map<LogEntry, [ServiceTrouble, ...ServiceTrouble[]]>();
    for (const trouble of services) {
        const { id } = trouble.host.series;
        const candidates = log.filter(
            (entry) => isService(entry) && canContinue(entry, trouble.sinceMs),
        );
        let entry = candidates.findLast(
            ({ names, incident }) =>
                names.has(id) && (!inOutage || incident.status === "ongoing"),
        );
        if (!entry && trouble.certain && !inOutage) {
            const startMs = Math.max(trouble.sinceMs, outage?.endMs ?? 0);
            // Hosts that fail together are one incident; one that fails later is another.
            entry = candidates.findLast(
                ({ incident }) =>
                    Math.abs(startMs - incident.startMs) <= SAME_INCIDENT_MS,
            );
            entry ??= open(log, "service", startMs);
        }
        if (entry) groups.set(entry, [trouble, ...(groups.get(entry) ?? [])]);
    }
    for (const [entry, troubles] of groups)
        extend(entry, troubles, serviceVerdict(troubles, evidence));
    return [...groups.keys()];
}

function open(
    log: LogEntry[],
    verdict: "connection" | "service",
    startMs: number,
): LogEntry {
    const incident: Incident = {
        id: `${verdict}-${startMs}`,
        startMs,
        endMs: startMs,
        status: "ended",
        verdict,
        symptom: "down",
        brief: false,
        downMs: 0,
        hosts: [],
        evidence: "",
    };
    const entry = {
        incident,
        names: new Map<string, string>(),
        accounts: {},
        sealed: false,
    };
    log.push(entry);
    return entry;
}

function extend(
    entry: LogEntry,
    troubles: readonly Trouble[],
    verdict: Verdict,
): void {
    const { names, accounts, incident } = entry;
    const knownHosts = names.size;
    for (const { series } of troubles.flatMap(({ hosts }) => hosts))
        names.set(series.id, series.name);

    // An outage keeps its first cause: restarting the router does not make it the
    // router's fault. For loss and slowness, later rounds have more evidence.
    const known = accounts[verdict.symptom];
    const settled = !isUndecided(verdict.witnesses);
    const keepsFirst =
        verdict.cause === "service"
            ? names.size === knownHosts
            : verdict.symptom === "down";
    const account =
        known?.settled && (keepsFirst || !settled)
            ? known
            : {
                  verdict: verdict.cause,
                  evidence: evidenceOf(verdict),
                  settled,
              };
    accounts[verdict.symptom] = {
        ...account,
        rounds: (known?.rounds ?? 0) + 1,
    };

    const rounds = sum(Object.values(accounts).map((each) => each.rounds));
    const symptom =
        SYMPTOMS.find(
            (each) => (accounts[each]?.rounds ?? 0) >= NAMING_SHARE * rounds,
        ) ?? verdict.symptom;
    const named = accounts[symptom] ?? account;
    entry.incident = {
        ...incident,
        endMs: Math.max(
            incident.endMs,
            ...troubles.map(({ untilMs }) => untilMs),
        ),
        status: "ongoing",
        verdict: named.verdict,
        symptom,
        hosts: [...names.values()],
        evidence: named.evidence,
    };
}
