import { SYMPTOMS, type Symptom, type Verdict } from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { shifted } from "../../model/span";
import type { LiveIncident } from "../../model/status";

/** What one symptom of an incident was put down to, and how often it was found. */
interface SymptomRecord {
    readonly verdict: Verdict;
    readonly looks: number;
}

/** An unbroken stretch of one impairment. */
export interface Spell {
    readonly startMs: number;
    /** Since when it has been put down to its present cause. */
    readonly causeSinceMs: number;
    readonly last: Verdict;
}

export interface IncidentState {
    /** They are logged apart, as a drop during a slowdown can have another cause. */
    group: "outage" | "impairment" | "checked" | "service";
    /** In steady time. Replaced, never changed. */
    incident: LiveIncident;
    /** What the Status last said of it, and what that was made from. */
    published?: {
        readonly from: LiveIncident;
        readonly incident: LiveIncident;
    };
    /** Its hosts' names, by id. */
    readonly names: Map<string, string>;
    symptoms: Partial<Record<Symptom, SymptomRecord>>;
    /** Measuring stopped after it, so nothing can continue it. */
    sealed: boolean;
    spell?: Spell;
    /** What it goes back to if its latest spell turns out to be another party's. */
    settled?: Pick<IncidentState, "incident" | "symptoms" | "names">;
}

/** An incident is named after its worst symptom that lasted this share of its longest. */
const NAMING_SHARE = 0.35;

/** The incidents of a group that a fault beginning at `startMs` could continue. */
export function continuable(
    log: readonly IncidentState[],
    group: IncidentState["group"],
    startMs: number,
): IncidentState[] {
    return log.filter(
        (logged) =>
            logged.group === group &&
            !logged.sealed &&
            startMs - logged.incident.endMs <= SAME_INCIDENT_MS,
    );
}

/** The incident that a verdict continues, or a new one. */
export const latestIncident = (
    log: IncidentState[],
    group: IncidentState["group"],
    verdict: Verdict,
): IncidentState =>
    continuable(log, group, verdict.startMs).findLast(
        ({ incident }) => incident.finding === verdict.finding,
    ) ?? openIncident(log, group, verdict);

export function openIncident(
    log: IncidentState[],
    group: IncidentState["group"],
    basis: Verdict,
): IncidentState {
    const { startMs, cause, symptom, place } = basis;
    const incident: LiveIncident = {
        id: `${group}-${startMs}`,
        startMs,
        endMs: startMs,
        status: "ended",
        verdict: cause,
        symptom,
        place,
        brief: false,
        downMs: 0,
        hosts: [],
        hostIds: [],
        basis,
    };
    const logged = {
        group,
        incident,
        names: new Map<string, string>(),
        symptoms: {},
        sealed: false,
    };
    log.push(logged);
    return logged;
}

/** Adds a verdict. With `keepsFirst`, a settled cause is not replaced by a later one. */
export function extendIncident(
    logged: IncidentState,
    verdict: Verdict,
    keepsFirst: boolean,
): void {
    const { names, symptoms, incident } = logged;
    for (const { id, name } of verdict.hosts) names.set(id, name);
    const known = symptoms[verdict.symptom];
    // A finding is the best explanation of a drop, whenever it comes.
    const explains = !!verdict.finding && !known?.verdict.finding;
    const unplaced =
        verdict.cause === "connection" && known?.verdict.cause !== "connection";
    const stands =
        known &&
        !explains &&
        (unplaced || (keepsFirst && !known.verdict.undecided));
    symptoms[verdict.symptom] = {
        verdict: stands ? known.verdict : verdict,
        looks: (known?.looks ?? 0) + 1,
    };

    const records = SYMPTOMS.flatMap((symptom) => symptoms[symptom] ?? []);
    const most = Math.max(...records.map(({ looks }) => looks));
    const basis =
        records.find(({ looks }) => looks >= NAMING_SHARE * most)?.verdict ??
        verdict;
    logged.incident = {
        ...incident,
        endMs: Math.max(incident.endMs, verdict.endMs),
        verdict: basis.cause,
        symptom: basis.symptom,
        place: basis.place,
        ...(basis.finding && { finding: basis.finding }),
        hosts: [...names.values()],
        hostIds: [...names.keys()],
        basis,
    };
}

/** Dates it by the device's clock as that stood at its last change. Its length is the steady one. */
export function publish(
    logged: IncidentState,
    setBackMs: number,
): LiveIncident {
    const { incident: from } = logged;
    if (logged.published?.from !== from) {
        const drops = from.drops?.map((drop) => shifted(drop, -setBackMs));
        logged.published = {
            from,
            incident: { ...shifted(from, -setBackMs), ...(drops && { drops }) },
        };
    }
    return logged.published.incident;
}
