import type { Finding } from "../model/fault";
import type { Incident } from "../model/incident";
import { lengthMs } from "../model/span";
import type { LiveIncident } from "../model/status";
import { LINE_STATES, sentenceOf, SERVICE_STATES, wordingOf } from "./faults";
import {
    capitalised,
    formatDropTime,
    formatDuration,
    listNames,
} from "./format";
import { placedTitle } from "./places";

/** What follows an incident's length. */
export const STATUS_NOTES: Record<
    Incident["status"],
    { page: string; report: string }
> = {
    ongoing: { page: ", ongoing", report: "still going on" },
    ended: { page: "", report: "" },
    "cut-short": {
        page: ", cut short",
        report: "cut short: measuring stopped",
    },
};

export const FINDING_TITLES: Record<Finding, string> = {
    ipv4: "IPv4 down",
    ipv6: "IPv6 down",
    "large-packets": "Large packets lost",
    intercepted: "Connection intercepted",
};

export function incidentTitle(incident: Incident): string {
    const { verdict, symptom, finding, brief, hosts, drops = [] } = incident;
    if (finding) return FINDING_TITLES[finding];
    if (brief) return drops.length > 1 ? "Brief drops" : "Brief drop";
    if (verdict === "service")
        return `${listNames(hosts)} ${SERVICE_STATES[symptom]}`;
    return placedTitle(
        verdict,
        incident.place,
        drops.length > 1
            ? `dropped ${drops.length} times`
            : LINE_STATES[symptom],
    );
}

export function incidentLength(incident: Incident): string {
    return (incident.drops?.length === 1 ? formatDropTime : formatDuration)(
        lengthMs(incident),
    );
}

const wordedBefore = new WeakMap<LiveIncident, Incident>();

/** The incident as it is stored and shown. It is the same object for as long as it has no news. */
export function worded(live: LiveIncident): Incident {
    const incident = wordedBefore.get(live) ?? withEvidence(live);
    wordedBefore.set(live, incident);
    return incident;
}

/** The log and the report put a title before the evidence, and address nobody as "you". */
function withEvidence(live: LiveIncident): Incident {
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The stored incident has the names alone.
    const { basis, newAddress, hostIds, ...incident } = live;
    const { drops = [], downMs } = incident;
    const wording = wordingOf(basis);
    const sentences = [
        drops.length > 1 &&
            `${drops.length} drops, ${formatDropTime(downMs)} in all.`,
        basis.cause === "service"
            ? sentenceOf(wording)
            : `${capitalised(wording.evidence)}.`,
        newAddress && "The public address changed.",
        wording.forProvider,
    ];
    return { ...incident, evidence: sentences.filter(Boolean).join(" ") };
}
