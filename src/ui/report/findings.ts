// What the report and the summary for a support chat both say.
import { CAUSES } from "../../model/fault";
import { sum } from "../../model/figures/statistics";
import {
    downMsIn,
    timeTotals,
    type TimeTotals,
} from "../../model/figures/time-totals";
import { ofConnection, type Incident, type Side } from "../../model/incident";
import { countOf, formatDropTime, formatDuration } from "../../wording/format";
import { REPORT_PLACES, SIDE_WORDS } from "../../wording/places";
import { canJudge, lineFigures } from "../charts/connection/line-figures";
import { timeText } from "../time-text";
import type { Evidence, ReportInput } from "./report-input";
import { withoutAddresses } from "./without-addresses";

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

export function timeOf({ data, incidents }: Evidence): TimeTotals {
    return timeTotals(
        incidents,
        { startMs: data.fromMs, endMs: data.toMs },
        data.measuredMs,
    );
}

export function periodText({ data, utc }: Evidence): string {
    const [from, to] = [data.fromMs, data.toMs].map((timeMs) =>
        timeText(timeMs, { utc, date: true }),
    );
    return `${from} to ${to}. Time zone: ${utc ? "UTC" : zoneText([data.fromMs, data.toMs])}.`;
}

/** Names both offsets where the range crosses a daylight-saving change. */
function zoneText(timesMs: readonly number[]): string {
    const format = new Intl.DateTimeFormat("en", {
        timeZoneName: "longOffset",
    });
    const offsets = timesMs.map(
        (timeMs) =>
            format
                .formatToParts(timeMs)
                .find(({ type }) => type === "timeZoneName")?.value,
    );
    return `${format.resolvedOptions().timeZone} (${[...new Set(offsets)].join(", then ")})`;
}

export function findings(evidence: Evidence): string[] {
    const { line, dns, leftOut } = groupsOf(evidence.incidents);
    const { dnsMs, leftOutMs } = timeOf(evidence);
    return [
        canJudge(evidence.data)
            ? faultsText(line)
            : "Too few internet hosts were measured to judge the connection.",
        dns.length > 0
            ? `DNS failed ${countOf(dns.length, "time")}, for ${duration(dnsMs)} in all, while the line worked.`
            : "",
        leftOut.length > 0
            ? `${countOf(leftOut.length, "incident")} of the customer's own doing ${leftOut.length === 1 ? "was" : "were"} left out${leftOutMs > 0 ? ` (${duration(leftOutMs)} down)` : ""}.`
            : "",
        evidence.data.warning ?? "",
    ].filter(Boolean);
}

function faultsText(line: readonly Incident[]): string {
    const faults = line.filter(({ brief }) => !brief);
    const places = CAUSES.flatMap((cause) => {
        const count = faults.filter(({ verdict }) => verdict === cause).length;
        return cause === "service" || cause === "dns" || count === 0
            ? []
            : `${count} ${REPORT_PLACES[cause]}`;
    });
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

/** A few plain lines. They name no host and no address. */
export function summaryText(input: ReportInput): string {
    const { data, incidents, utc, note } = input.discreet
        ? withoutAddresses(input)
        : input;
    const time = timeOf(input);
    const figures = lineFigures(data, time);
    const range = { startMs: data.fromMs, endMs: data.toMs };
    const sides = Object.entries(SIDE_WORDS).flatMap(
        ([side, { report: words }]) => {
            const downMs = time.downBySide[side as Side];
            return downMs > 0 ? `${duration(downMs)} ${words}` : [];
        },
    );
    const [longest] = groupsOf(incidents)
        .line.flatMap((incident) =>
            (incident.drops ?? [incident]).map((drop) => ({
                startMs: drop.startMs,
                downMs: downMsIn(
                    [
                        incident.drops
                            ? { ...incident, drops: [drop] }
                            : incident,
                    ],
                    range,
                ),
            })),
        )
        .sort((a, b) => b.downMs - a.downMs);
    const readings = [
        data.line.latencyMs !== null && `Latency ${figures.latency}`,
        data.line.jitterMs !== null && `jitter ${figures.jitter}`,
        data.lossPercent !== null && `estimated packet loss ${figures.loss}`,
        data.line.routerMs !== null && `router ${figures.router}`,
        time.impairedMs > 0 &&
            `slow or unreliable for ${duration(time.impairedMs)}`,
    ].filter(Boolean);
    return [
        note,
        `Internet connection, ${periodText(input)}`,
        findings(input).join(" "),
        canJudge(data) &&
            `Availability ${figures.availability} of ${duration(time.measuredMs)} measured.${sides.length > 0 ? ` Down: ${sides.join(", ")}.` : ""}`,
        longest?.downMs &&
            `Longest outage: ${formatDropTime(longest.downMs)}, from ${timeText(longest.startMs, { utc, date: true })}.`,
        readings.length > 0 && `${readings.join(", ")}.`,
        "Measured with NetWatch, by HTTP requests from a browser.",
    ]
        .filter(Boolean)
        .join("\n");
}
