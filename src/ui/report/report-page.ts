import {
    countOf,
    formatDuration,
    formatShare,
    NO_FIGURE,
} from "../../core/format";
import { CAUSES, type Incident } from "../../core/incidents/incident";
import { sum } from "../../core/statistics";
import type { RangeData } from "../../history/query/range-data";
import type { Log } from "../../history/store/log";
import { timeText } from "../time-text";
import { html, Markup } from "./markup";
import { failureChart, latencyChart } from "./report-charts";
import { chartedInternet, combineHosts, troubleTime } from "./report-figures";
import { addressTable, hostTable, incidentTable } from "./report-tables";
import { withoutAddresses } from "./without-addresses";
import style from "./report.css?raw";

export interface ReportInput extends Log {
    readonly data: RangeData;
    /** The part of the range that holds measurements, for the charts. */
    readonly charted: RangeData;
    readonly utc: boolean;
    /** Free text, such as a customer number. */
    readonly note: string;
    /** As it is now, if this device made the measurements. */
    readonly publicAddress?: string;
    /** Leave out public and local addresses. */
    readonly discreet?: boolean;
}

const PLACES = {
    local: "on the customer's own network",
    modem: "at the modem",
    isp: "beyond the customer's router",
    connection: "at a place that could not be told",
};
const duration = (durationMs: number): string =>
    durationMs > 0 ? formatDuration(durationMs) : "none";

/** One file with no scripts, that needs nothing else. */
export function reportPage(given: ReportInput): string {
    const input = given.discreet ? withoutAddresses(given) : given;
    const {
        data,
        incidents,
        addressChanges,
        utc,
        note,
        publicAddress,
        discreet,
    } = input;
    const when = (timeMs: number): string =>
        timeText(timeMs, { utc, date: true });
    const { downMs, impairedMs, dnsMs } = troubleTime(incidents, data);
    const judged = chartedInternet(data).length > 1;
    const own = incidents.filter(
        ({ verdict }) => verdict !== "service" && verdict !== "dns",
    );
    const dns = incidents.filter(({ verdict }) => verdict === "dns");
    const services = incidents.filter(({ verdict }) => verdict === "service");
    return html`<!doctype html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta
                    name="viewport"
                    content="width=device-width, initial-scale=1"
                />
                <meta
                    http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'"
                />
                <title>Internet connection report</title>
                ${new Markup(`<style>${style}</style>`)}
            </head>
            <body>
                <main>
                    <h1>Internet connection report</h1>
                    <p>
                        ${when(data.fromMs)} to ${when(data.toMs)}. Time zone:
                        ${zoneText(data, utc)}.
                    </p>
                    ${publicAddress && !discreet ? html`<p>Public address when this report was made: ${publicAddress}</p>` : ""}
                    <p>${note}</p>
                    <p class="finding">
                        ${judged ? finding(own) : "Too few internet hosts were measured to judge the connection."}
                        ${dns.length > 0 ? `DNS failed ${countOf(dns.length, "time")}, for ${duration(dnsMs)} in all, while the line worked.` : ""}
                        ${data.warning ?? ""}
                    </p>
                    <dl>
                        <div>
                            <dt>Availability</dt>
                            <dd>
                                ${judged ? formatShare(data.measuredMs - downMs, data.measuredMs) : NO_FIGURE}
                            </dd>
                            <dt>of the measured time</dt>
                        </div>
                        <div>
                            <dt>Down</dt>
                            <dd>${duration(downMs)}</dd>
                        </div>
                        <div>
                            <dt>Slow or unreliable</dt>
                            <dd>${duration(impairedMs)}</dd>
                        </div>
                        <div>
                            <dt>Estimated packet loss</dt>
                            <dd>
                                ${data.lossPercent === null ? NO_FIGURE : `${data.lossPercent.toFixed(1)}%`}
                            </dd>
                        </div>
                        <div>
                            <dt>Measured</dt>
                            <dd>${duration(data.measuredMs)}</dd>
                            <dt>
                                ${formatShare(data.measuredMs, data.toMs - data.fromMs)}
                                of the range
                            </dt>
                        </div>
                    </dl>
                    ${charts(input)}
                    ${incidentTable("Incidents of the connection", own, when)}
                    ${incidentTable("DNS faults (not counted as downtime)", dns, when)}
                    ${addressTable(addressChanges, !!discreet, when)}
                    ${incidentTable("Trouble with single services (not counted above)", services, when)}
                    ${hostTable(data)}
                    <h2>Method and limits</h2>
                    <p>
                        NetWatch, running in a web browser, sent a small HTTP
                        request to each host at a fixed interval and timed the
                        answer. This is HTTP response time, not ICMP, and
                        includes the host's own time to reply. A probe failed if
                        it was refused or not answered within the timeout. The
                        connection counts as down while no internet host
                        answered for a second or more, or most stayed silent;
                        late answers make it slow, not down. Packet loss is an
                        estimate, from probes that were late by the time it
                        takes to send a packet again. Each cause was inferred by
                        comparing them with the router and the modem, where
                        those answered. A fault beyond the router can also be a
                        VPN, or a line filled by the customer's own traffic.
                        Time in which the page was closed, paused, asleep or
                        short of processor time counts neither as up nor as
                        down, and a fault shorter than the time that five probes
                        take can be missed. Times come from the device's clock.
                    </p>
                </main>
            </body>
        </html>`.text;
}

/** Names both offsets where the range crosses a daylight-saving change. */
function zoneText({ fromMs, toMs }: RangeData, utc: boolean): string {
    if (utc) return "UTC";
    const format = new Intl.DateTimeFormat("en", {
        timeZoneName: "longOffset",
    });
    const offsets = [fromMs, toMs].map(
        (timeMs) =>
            format
                .formatToParts(timeMs)
                .find(({ type }) => type === "timeZoneName")?.value,
    );
    return `${format.resolvedOptions().timeZone} (${[...new Set(offsets)].join(", then ")})`;
}

function finding(own: readonly Incident[]): string {
    const faults = own.filter(({ brief }) => !brief);
    const places = CAUSES.flatMap((cause) => {
        const count = faults.filter(({ verdict }) => verdict === cause).length;
        return cause === "service" || cause === "dns" || count === 0
            ? []
            : `${count} ${PLACES[cause]}`;
    });
    const briefCount = sum(
        own.map(({ brief, drops }) => (brief ? (drops?.length ?? 1) : 0)),
    );
    const drops =
        briefCount > 0
            ? ` It dropped briefly ${countOf(briefCount, "time")}.`
            : "";
    return faults.length === 0
        ? `The connection had no lasting fault while it was measured.${drops}`
        : `The connection had ${countOf(faults.length, "fault")}: ${places.join(", ")}.${drops}`;
}

function charts({ charted, utc }: ReportInput): Markup {
    const internet = combineHosts(chartedInternet(charted), charted.stepMs);
    const gateway = combineHosts(
        charted.hosts.filter(({ series }) => series.role === "gateway"),
        charted.stepMs,
    ).latencyMs;
    const short = charted.toMs - charted.fromMs < 1_200_000;
    const format = new Intl.DateTimeFormat(undefined, {
        timeZone: utc ? "UTC" : undefined,
        ...(short
            ? { timeStyle: "medium" }
            : {
                  month: "short",
                  day: "numeric",
                  hour: "2-digit",
                  minute: "2-digit",
              }),
    });
    const frame = {
        range: charted,
        measured: internet.failedPercent,
        timeLabel: (timeMs: number) => format.format(timeMs),
    };
    const lines = [
        { className: "", steps: internet.latencyMs },
        { className: "gateway", steps: gateway },
    ];
    return html`<figure>
            <h2>Latency</h2>
            <small
                >Solid: the median of the internet
                hosts.${gateway.length > 0 ? " Dashed: the router." : ""} Grey
                time was not measured.</small
            >
            ${latencyChart(frame, lines)}
        </figure>
        <figure>
            <h2>Failed probes to internet hosts</h2>
            ${failureChart(frame, internet.failedPercent)}
        </figure>`;
}
