// What the report and the summary for a support chat both say.
import { spanOf } from "../../history/query/source";
import {
    downMsIn,
    timeTotals,
    type TimeTotals,
} from "../../model/figures/time-totals";
import type { Side } from "../../model/incident";
import { EARLIER_NETWORK, rootOf } from "../../model/network";
import { formatDropTime, listNames } from "../../wording/format";
import { providerText } from "../../wording/networks";
import { patternText } from "../../wording/patterns";
import { SIDE_WORDS } from "../../wording/places";
import { duration, findingsText, groupsOf } from "../../wording/report";
import { canJudge, lineFigures } from "../charts/connection/line-figures";
import { momentText } from "../time-text";
import type { Evidence, ReportInput } from "./report-input";
import { withoutAddresses } from "./without-addresses";

export const timeOf = ({ data, incidents }: Evidence): TimeTotals =>
    timeTotals(incidents, spanOf(data), data.measuredMs);

export function periodText({ data, utc }: Evidence): string {
    const [from, to] = [data.fromMs, data.toMs].map((timeMs) =>
        momentText(timeMs, utc),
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

/** Says whose line it is about, or that it is not about one. */
export function networkText({ covered, networks }: Evidence): string {
    const [only] = covered;
    if (!only) return "";
    if (covered.length > 1)
        return `It covers more than one network: ${listNames(covered.map(({ name }) => name))}.`;
    const network = rootOf(networks, only.id);
    if (!network)
        return only.id === EARLIER_NETWORK
            ? "It was measured before networks were told apart."
            : "";
    return [
        network.name && `Network: ${only.name}.`,
        network.provider && `Provider: ${providerText(network.provider)}.`,
    ]
        .filter(Boolean)
        .join(" ");
}

export function findings(evidence: Evidence): string[] {
    const { incidents, data } = evidence;
    return [
        ...findingsText(incidents, timeOf(evidence), canJudge(data)),
        data.warning ?? "",
    ].filter(Boolean);
}

/** A few plain lines. They name no host and no address. */
export function summaryText(input: ReportInput): string {
    const shown = input.discreet ? withoutAddresses(input) : input;
    const { data, incidents, utc, note } = shown;
    const time = timeOf(input);
    const figures = lineFigures(data, time);
    const range = spanOf(data);
    const sides = Object.entries(SIDE_WORDS).flatMap(
        ([side, { report: words }]) => {
            const downMs = time.downBySide[side as Side];
            return downMs > 0 ? `${duration(downMs)} ${words}` : [];
        },
    );
    const drops = groupsOf(incidents).line.flatMap(
        (one) =>
            one.drops?.map((drop) => ({ ...one, ...drop, drops: [drop] })) ??
            one,
    );
    const [longest] = drops
        .map((drop) => ({
            startMs: Math.max(drop.startMs, range.startMs),
            downMs: downMsIn([drop], range),
        }))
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
        input.covered.length > 1
            ? `It covers ${input.covered.length} networks.`
            : networkText(shown),
        findings(input).join(" "),
        ...input.patterns.map((pattern) => `${patternText(pattern, utc)}.`),
        canJudge(data) &&
            `Availability ${figures.availability} of ${duration(time.measuredMs)} measured.${sides.length > 0 ? ` Down: ${sides.join(", ")}.` : ""}`,
        longest?.downMs &&
            `Longest outage: ${formatDropTime(longest.downMs)}, from ${momentText(longest.startMs, utc)}.`,
        readings.length > 0 && `${readings.join(", ")}.`,
        "Measured with NetWatch, by HTTP requests from a browser.",
    ]
        .filter(Boolean)
        .join("\n");
}
