import {
    type Fault,
    groupOf,
    type Symptom,
    SYMPTOMS,
    type Verdict,
} from "../../model/fault";
import { SAME_INCIDENT_MS } from "../../model/incident";
import { shifted, type Span } from "../../model/span";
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
    group: ReturnType<typeof groupOf>;
    /** The one that last added to it. */
    detector?: string;
    /** In steady time. Replaced, never changed. */
    incident: LiveIncident;
    /** What the Status last said of it, and what that was made from. */
    published?: {
        readonly from: LiveIncident;
        readonly incident: LiveIncident;
    };
    /** Its hosts' names by id, and how often each was hit. */
    readonly names: Map<string, { name: string; looks: number }>;
    symptoms: Partial<Record<Symptom, SymptomRecord>>;
    /** Nothing can continue it. */
    sealed: boolean;
    /** Until then, an outage or a stop in measuring hid whether it went on. */
    hiddenUntilMs: number;
    /** That stop, until it turns out to lie inside it. */
    gap?: Span;
    spell?: Spell;
    /** What it goes back to if its latest spell turns out to be another party's. */
    settled?: Pick<IncidentState, "incident" | "symptoms" | "names" | "gap">;
    /** The incident whose latest spell it was. */
    splitFrom?: IncidentState;
}

/** An incident is named after its worst symptom that lasted this share of its longest. */
const NAMING_SHARE = 0.35;
/** A host can be late or silent beside a bad route by chance, for so many looks. */
const STRAY_LOOKS = 30;

/** The incidents that a verdict could continue. */
export function continuable(
    log: readonly IncidentState[],
    verdict: Fault,
): IncidentState[] {
    return log.filter(
        ({ group, sealed, incident, hiddenUntilMs }) =>
            (group === groupOf(verdict) ||
                (!!verdict.finding && verdict.finding === incident.finding)) &&
            !sealed &&
            verdict.startMs - Math.max(incident.endMs, hiddenUntilMs) <=
                SAME_INCIDENT_MS,
    );
}

/** The incident that a verdict continues, or a new one. Another route is another incident. */
export const latestIncident = (
    log: IncidentState[],
    verdict: Verdict,
): IncidentState =>
    continuable(log, verdict).findLast(
        ({ incident, names }) =>
            incident.finding === verdict.finding &&
            (verdict.kind !== "route" ||
                verdict.symptom === incident.symptom ||
                verdict.hosts.some(({ id }) => names.has(id))),
    ) ?? openIncident(log, verdict);

export function openIncident(
    log: IncidentState[],
    basis: Verdict,
): IncidentState {
    const group = groupOf(basis);
    const { startMs, cause, symptom, place } = basis;
    // Another fault may have taken over an incident of this one, and with it the id.
    let id = `${basis.finding ?? group}-${startMs}`;
    while (log.some(({ incident }) => incident.id === id)) id += "b";
    const incident: LiveIncident = {
        id,
        startMs,
        endMs: startMs,
        status: "ended",
        verdict: cause,
        symptom,
        place,
        ...(basis.finding && { finding: basis.finding }),
        brief: false,
        downMs: 0,
        hosts: [],
        hostIds: [],
        basis,
    };
    const logged: IncidentState = {
        group,
        incident,
        names: new Map(),
        symptoms: {},
        sealed: false,
        hiddenUntilMs: -Infinity,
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
    const { names, symptoms, incident, gap } = logged;
    logged.gap = undefined;
    for (const { id, name } of verdict.hosts)
        names.set(id, { name, looks: (names.get(id)?.looks ?? 0) + 1 });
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
    const stray = Math.min(STRAY_LOOKS, NAMING_SHARE * most);
    const hit = [...names].flatMap(([id, { name, looks }]) =>
        basis.kind !== "route" || looks >= stray ? { id, name } : [],
    );
    logged.incident = {
        ...incident,
        endMs: Math.max(incident.endMs, verdict.endMs),
        verdict: basis.cause,
        symptom: basis.symptom,
        place: basis.place,
        ...(basis.finding && { finding: basis.finding }),
        ...(gap && { gaps: [...(incident.gaps ?? []), gap] }),
        hosts: hit.map(({ name }) => name),
        hostIds: hit.map(({ id }) => id),
        basis: toStore(basis, hit),
    };
}

/** A route's hosts come back one by one, so its last verdict has only the stragglers. It is stored with all that were `hit`. */
function toStore(basis: Verdict, hit: Verdict["hosts"]): Verdict {
    const hosts = basis.hosts.map(({ id, name }) => ({ id, name }));
    if (basis.kind !== "route") return { ...basis, hosts };
    const fine = basis.evidence.fine.filter(
        (name) => !hit.some((host) => host.name === name),
    );
    return { ...basis, hosts: hit, evidence: { fine } };
}

/** Dates it by the device's clock as that stood at its last change. Its length is the steady one. */
export function publish(
    logged: IncidentState,
    setBackMs: number,
): LiveIncident {
    const { incident: from } = logged;
    if (logged.published?.from !== from) {
        const [drops, gaps] = [from.drops, from.gaps].map((spans) =>
            spans?.map((span) => shifted(span, -setBackMs)),
        );
        logged.published = {
            from,
            incident: {
                ...shifted(from, -setBackMs),
                ...(drops && { drops }),
                ...(gaps && { gaps }),
            },
        };
    }
    return logged.published.incident;
}
