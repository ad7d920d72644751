// What the report says of a range. It is read by the provider, so the user is "the customer".
import { sum } from "../model/figures/statistics";
import type { TimeTotals } from "../model/figures/time-totals";
import {
    isOutage,
    ofConnection,
    sideOf,
    type Incident,
} from "../model/incident";
import { countOf, formatDuration } from "./format";
import { SIDE_WORDS } from "./places";

export const duration = (durationMs: number): string =>
    durationMs > 0 ? formatDuration(durationMs) : "none";

export function groupsOf(
    incidents: readonly Incident[],
): Record<"line" | "dns" | "leftOut" | "services", Incident[]> {
    const own = incidents.filter(ofConnection);
    return {
        line: own.filter(
            ({ ownDoing, verdict }) => !ownDoing && verdict !== "dns",
        ),
        dns: own.filter(
            ({ ownDoing, verdict }) => !ownDoing && verdict === "dns",
        ),
        leftOut: own.filter(({ ownDoing }) => ownDoing),
        services: incidents.filter((incident) => !ofConnection(incident)),
    };
}

export function findingsText(
    incidents: readonly Incident[],
    { dnsMs, leftOutMs }: TimeTotals,
    judged: boolean,
): string[] {
    const { line, dns, leftOut } = groupsOf(incidents);
    return [
        judged
            ? faultsText(line)
            : "Too few internet hosts were measured to judge the connection.",
        dns.length > 0
            ? `DNS ${dns.every(({ symptom }) => symptom === "down") ? "failed" : "failed or was slow"} ${countOf(dns.length, "time")}, for ${duration(dnsMs)} in all, while the line worked.`
            : "",
        leftOut.length > 0
            ? `${countOf(leftOut.length, "incident")} of the customer's own doing ${leftOut.length === 1 ? "was" : "were"} left out${leftOutMs > 0 ? ` (${duration(leftOutMs)}${leftOut.every(isOutage) ? " down" : ""})` : ""}.`
            : "",
    ];
}

function faultsText(line: readonly Incident[]): string {
    const faults = line.filter(({ brief }) => !brief);
    const places = Object.entries(SIDE_WORDS).flatMap(
        ([side, { report: words }]) => {
            const count = faults.filter(
                (fault) => sideOf(fault) === side,
            ).length;
            return count === 0 ? [] : `${count} ${words}`;
        },
    );
    const briefCount = sum(
        line.map(({ brief, drops }) => (brief ? (drops?.length ?? 1) : 0)),
    );
    const drops =
        briefCount > 0
            ? ` It dropped briefly ${countOf(briefCount, "time")}.`
            : "";
    return faults.length === 0
        ? `The connection had no lasting fault while it was measured.${drops}`
        : `The connection had ${countOf(faults.length, "fault")}: ${places.join(", ")}.${drops}`;
}
