// What the rules make of the alarm and the log.
import type { AppState } from "../engine/state/app-state";
import { lastedMs, LINE_SUBJECT, type Alert } from "../model/alert";
import {
    ofConnection,
    SAME_INCIDENT_MS,
    SYMPTOMS,
    type Incident,
} from "../model/incident";
import { touches } from "../model/figures/time-totals";
import { sum } from "../model/figures/statistics";
import { isUndecided } from "../core/verdict/verdict";
import { incidentTitle } from "../wording/faults";
import {
    DEFAULT_CAUSES,
    type AlertChoices,
} from "../settings/stored/alert-choices";

export interface Concern {
    readonly alert: Omit<Alert, "id">;
    /** `due` asks for an alert, and `over` for its recovery. */
    readonly stage: "watched" | "due" | "over";
    /** There is no incident to name yet. */
    readonly vague?: boolean;
}

export type Rules = Pick<AlertChoices, "causes" | "symptoms" | "afterS">;

export const MANY_HOSTS_FAIL =
    "More than 10% of the internet hosts are failing.";
/** A rule that picks among causes must not act on a first guess, nor wait for ever. */
const PLACING_MS = { least: 10_000, most: 120_000 };
/** The log can still prolong an incident for a few seconds after the fact. */
const LOG_LAG_MS = 10_000;

const lengthOf = ({ startMs, endMs }: Incident): number => endMs - startMs;

function meets(
    incident: Incident,
    { causes, symptoms, afterS }: Rules,
): boolean {
    return (
        causes.includes(incident.verdict) &&
        symptoms.includes(incident.symptom) &&
        lengthOf(incident) >= 1000 * afterS
    );
}

function described(
    incident: Incident,
): Pick<Alert, "cause" | "symptom" | "title" | "evidence"> {
    const { verdict: cause, symptom, evidence } = incident;
    return { cause, symptom, title: incidentTitle(incident), evidence };
}

export function lineConcern(
    { alarm, log, diagnosis }: AppState,
    rules: Rules,
): Concern | null {
    if (!alarm) return null;
    const { raised, ...span } = alarm;
    const verdict = diagnosis?.verdict;
    const during = log
        .map(({ incident }) => incident)
        .filter((one) => touches(one, span));
    const all = during.filter(ofConnection);
    const incidents = all
        .filter(({ brief }) => !brief)
        .sort((a, b) => lengthOf(b) - lengthOf(a));
    const everyCause = DEFAULT_CAUSES.every((cause) =>
        rules.causes.includes(cause),
    );
    const everything =
        everyCause &&
        SYMPTOMS.every((symptom) => rules.symptoms.includes(symptom));
    const placed = (one: Incident): boolean =>
        everyCause ||
        one.status !== "ongoing" ||
        lengthOf(one) >=
            (one.verdict === "connection" &&
            verdict &&
            isUndecided(verdict.witnesses)
                ? PLACING_MS.most
                : PLACING_MS.least);
    const wanted = incidents.find((one) => meets(one, rules) && placed(one));
    const named = wanted ?? incidents[0];

    const lasted = (leastMs: number): boolean =>
        lastedMs(span) >= Math.max(leastMs, 1000 * rules.afterS);
    // Failing hosts with no incident of the connection. If services alert by themselves, that is theirs.
    const services = rules.causes.includes("service");
    const unnamedDue =
        rules.causes.includes("connection") &&
        rules.symptoms.includes("down") &&
        !(services && during.length > all.length) &&
        lasted(everything && !services ? 0 : PLACING_MS.least);
    const namedDue = everything ? lasted(0) : !!wanted;
    const due = named ? namedDue : unnamedDue;

    const unnamed = {
        cause: "connection",
        symptom: "down",
        title: "Connection degraded",
        evidence: MANY_HOSTS_FAIL,
    } as const;
    return {
        stage: raised ? (due ? "due" : "watched") : "over",
        vague: !named,
        alert: {
            subject: LINE_SUBJECT,
            ...span,
            ...(named ? described(named) : unnamed),
            hosts: [],
            downMs: sum(all.map(({ downMs }) => downMs)),
        },
    };
}

/** A service is known by its name, so that its alert is found again after a reload. */
export function serviceConcerns(
    { log }: AppState,
    rules: Rules,
    nowMs: number,
): Concern[] {
    const latest = new Map<string, Incident>();
    for (const { kind, incident } of log)
        if (kind === "service")
            latest.set(`service ${incident.hosts[0]}`, incident);
    return [...latest]
        .filter(([, { status }]) => status !== "cut-short")
        .map(([subject, incident]) => {
            const { startMs, endMs, status, hosts } = incident;
            const over =
                status === "ended" &&
                nowMs - endMs > SAME_INCIDENT_MS + LOG_LAG_MS;
            const due = status === "ongoing" && meets(incident, rules);
            return {
                stage: over ? "over" : due ? "due" : "watched",
                alert: {
                    subject,
                    startMs,
                    endMs,
                    ...described(incident),
                    hosts,
                    downMs: 0,
                    unmeasuredMs: 0,
                },
            };
        });
}
