import type { Trouble } from "../../core/line/trouble";
import { isUndecided, type Verdict } from "../../core/verdict/verdict";
import { evidenceOf } from "../../wording/faults";
import {
    SAME_INCIDENT_MS,
    SYMPTOMS,
    type Cause,
    type Incident,
    type Symptom,
} from "../../model/incident";

/** What one symptom of an incident was put down to. */
export interface Account {
    /** How often it was found. */
    readonly looks: number;
    readonly verdict: Cause;
    readonly evidence: string;
    /** False while the witnesses were undecided. */
    readonly settled: boolean;
}

export interface LogEntry {
    /** They are logged apart, as a drop during a slowdown can have another cause. */
    kind: "outage" | "impairment" | "dns" | "service";
    /** Replaced, never changed, so that a new object means news. */
    incident: Incident;
    readonly names: Map<string, string>;
    accounts: Partial<Record<Symptom, Account>>;
    /** Measuring stopped after it, so nothing can continue it. */
    sealed: boolean;
    /** The line came back from one of its drops under a new public address. */
    newAddress?: boolean;
}

/** An incident is named after its worst symptom that lasted this share of its longest. */
const NAMING_SHARE = 0.35;

/** The entries of a kind that trouble beginning at `sinceMs` could continue. */
export function continuable(
    log: readonly LogEntry[],
    kind: LogEntry["kind"],
    sinceMs: number,
): LogEntry[] {
    return log.filter(
        (entry) =>
            entry.kind === kind &&
            !entry.sealed &&
            sinceMs - entry.incident.endMs <= SAME_INCIDENT_MS,
    );
}

export function openEntry(
    log: LogEntry[],
    kind: LogEntry["kind"],
    startMs: number,
): LogEntry {
    const incident: Incident = {
        id: `${kind}-${startMs}`,
        startMs,
        endMs: startMs,
        status: "ended",
        verdict: "connection",
        symptom: "down",
        brief: false,
        downMs: 0,
        hosts: [],
        evidence: "",
    };
    const entry = {
        kind,
        incident,
        names: new Map<string, string>(),
        accounts: {},
        sealed: false,
    };
    log.push(entry);
    return entry;
}

/** Adds a finding. With `keepsFirst`, a settled cause is not replaced by a later one. */
export function extendEntry(
    entry: LogEntry,
    troubles: readonly Trouble[],
    verdict: Verdict,
    keepsFirst: boolean,
): void {
    const { names, accounts, incident } = entry;
    for (const { id, name } of troubles.flatMap(({ hosts }) => hosts))
        names.set(id, name);

    const known = accounts[verdict.symptom];
    const settled = !isUndecided(verdict.witnesses);
    const unplaced =
        verdict.cause === "connection" && known?.verdict !== "connection";
    const stands = known && (unplaced || (known.settled && keepsFirst));
    const account = {
        ...(stands
            ? known
            : {
                  verdict: verdict.cause,
                  evidence: evidenceOf(verdict),
                  settled,
              }),
        looks: (known?.looks ?? 0) + 1,
    };
    accounts[verdict.symptom] = account;

    const most = Math.max(...Object.values(accounts).map(({ looks }) => looks));
    const symptom =
        SYMPTOMS.find(
            (each) => (accounts[each]?.looks ?? 0) >= NAMING_SHARE * most,
        ) ?? verdict.symptom;
    const named = accounts[symptom] ?? account;
    entry.incident = {
        ...incident,
        endMs: Math.max(
            incident.endMs,
            ...troubles.map(({ untilMs }) => untilMs),
        ),
        verdict: named.verdict,
        symptom,
        hosts: [...names.values()],
        evidence: named.evidence,
    };
}
