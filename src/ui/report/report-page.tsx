import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { PHASE_MS } from "../../measure/load/plan";
import { rootOf } from "../../model/network";
import { aboutCustomer } from "../../wording/claim";
import { listNames } from "../../wording/format";
import { groupsOf } from "../../wording/report";
import { GRID_LEGEND, hourGrid } from "../charts/connection/hour-grid";
import { lineChart, lineLegend } from "../charts/connection/line-chart";
import { canJudge, lineFigures } from "../charts/connection/line-figures";
import { speedSection } from "../charts/speed-chart";
import { loadTable } from "../dialogs/load/load-tables";
import chartStyle from "../styles/line-chart.css?raw";
import { timeText } from "../time-text";
import { dayTable, hostTable } from "./figure-tables";
import { networkText, periodText, timeOf } from "./findings";
import {
    addressTable,
    checkUpTable,
    incidentTable,
    markerTable,
    routeTable,
} from "./log-tables";
import { networkTable } from "./network-table";
import type { ReportInput } from "./report-input";
import { reportLead } from "./report-lead";
import style from "./report.css?raw";
import { withoutAddresses } from "./without-addresses";

const CHART_WIDTH = 720;
/** Of each kind of incident, so many of the longest are shown unfolded. */
const SHOWN = { line: 10, others: 3, loadTests: 10 };

/** One file with no scripts, that needs nothing else. */
export function reportPage(given: ReportInput): string {
    const input = given.discreet ? withoutAddresses(given) : given;
    const {
        data,
        days,
        incidents,
        addressChanges,
        utc,
        note,
        publicAddress,
        discreet,
    } = input;
    const when = (timeMs: number): string =>
        timeText(timeMs, { utc, date: true });
    const { line, dns, leftOut, services } = groupsOf(incidents);
    return (
        "<!doctype html>" +
        renderToString(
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
                    <style
                        dangerouslySetInnerHTML={{ __html: style + chartStyle }}
                    />
                </head>
                <body>
                    <main>
                        <h1>Internet connection report</h1>
                        <p>
                            {periodText(input)} <bdi>{networkText(input)}</bdi>
                        </p>
                        {publicAddress && !discreet && (
                            <p>
                                Public address when this report was made:{" "}
                                {publicAddress}
                            </p>
                        )}
                        {note && <p>{note}</p>}
                        {reportLead(input)}
                        {input.covered.length > 1 && (
                            <>
                                <h2>Networks</h2>
                                {networkTable(input.covered)}
                            </>
                        )}
                        {charts(input)}
                        {canJudge(data) &&
                            line.length > 0 &&
                            dayTable(days, utc)}
                        {incidentTable(
                            "Incidents of the connection",
                            line,
                            SHOWN.line,
                            when,
                        )}
                        {incidentTable(
                            "DNS faults (not counted as downtime)",
                            dns,
                            SHOWN.others,
                            when,
                        )}
                        {incidentTable(
                            "The customer's own doing (left out above)",
                            leftOut,
                            SHOWN.others,
                            when,
                        )}
                        {addressTable(addressChanges, !!discreet, when)}
                        {incidentTable(
                            "Trouble with single services (not counted above)",
                            services,
                            SHOWN.others,
                            when,
                        )}
                        {markerTable(input.markers, when)}
                        {routeTable(input.routeChanges, when)}
                        {checkUpTable(input.checkUps, when)}
                        {loadTests(input, when)}
                        {hostTable(data)}
                        <h2>Method and limits</h2>
                        <p>
                            NetWatch, running in a web browser, sent a small
                            HTTP request to each host at a fixed interval and
                            timed the answer. This is HTTP response time, not
                            ICMP, and includes the host's own time to reply. A
                            probe failed if it was refused or not answered
                            within the timeout. The connection counts as down
                            while no internet host answered for a second or
                            more, or most stayed silent; late answers make it
                            slow, not down. Packet loss is an estimate, from
                            probes that were late by the time it takes to send a
                            packet again. Each cause was inferred by comparing
                            them with the router and the modem, where those
                            answered; a router with no readable page is timed by
                            its refusal. A modem that falls silent may only have
                            lost its line. A fault beyond the router can also be
                            a VPN, or a line filled by the customer's own
                            traffic. Time in which the page was closed, paused,
                            asleep or short of processor time counts neither as
                            up nor as down, and a fault shorter than the time
                            that five probes take can be missed. Times come from
                            the device's clock.
                        </p>
                    </main>
                </body>
            </html>,
        )
    );
}

function loadTests(
    { loadTests: tests, covered, networks, deployedPlan, utc }: ReportInput,
    when: (timeMs: number) => string,
): VNode {
    const finished = tests.filter(({ result }) => result);
    if (finished.length === 0) return <></>;
    // A claim is about one provider.
    const [only, ...others] = covered.filter(
        ({ mbps }) => mbps.download !== null,
    );
    const plan = rootOf(networks, only?.id)?.plan ?? deployedPlan;
    const servers = [
        ...new Set(finished.flatMap(({ result }) => result?.server ?? [])),
    ];
    const speed =
        others.length > 0 ? (
            ""
        ) : (
            <>
                <h2>Speed</h2>
                <figure>
                    {speedSection(finished, plan, CHART_WIDTH / 2, utc)}
                </figure>
                <small>
                    Each test downloaded from {listNames(servers)} for{" "}
                    {PHASE_MS.download / 1000} s and uploaded for{" "}
                    {PHASE_MS.upload / 1000} s, over up to six connections from
                    a browser, and counted whole IP packets. Scheduled tests ran
                    at random times. A slow result counts only if a queue formed
                    beyond the router, or the speed matched an earlier test in
                    which one did. Other traffic in the home at the same time
                    would lower it unseen.
                </small>
            </>
        );
    return (
        <>
            {speed}
            <h2>Load tests</h2>
            {loadTable(finished.slice(-SHOWN.loadTests), when)}{" "}
            <small>
                {finished.length > SHOWN.loadTests &&
                    `The latest ${SHOWN.loadTests} of ${finished.length}. `}
                The customer filled the line on purpose, to see its speed and
                how much latency that adds. That time counts in no other figure.
            </small>
        </>
    );
}

function charts(input: ReportInput): VNode {
    const { data, charted, days, incidents, utc } = input;
    const { latency, jitter, router } = lineFigures(data, timeOf(input));
    const grid = (
        <figure>
            {hourGrid(days, CHART_WIDTH, utc)}
            <p class="legend">{GRID_LEGEND}</p>
        </figure>
    );
    return (
        <>
            <figure>
                <h2>
                    The connection{" "}
                    <small>
                        Latency to the nearest hosts {latency}, jitter {jitter}
                        {data.line.routerMs === null
                            ? ""
                            : `, router ${router}`}
                    </small>
                </h2>
                {lineChart(
                    {
                        ...charted,
                        incidents,
                        markers: input.markers,
                        utc,
                        reword: aboutCustomer,
                    },
                    CHART_WIDTH,
                    190,
                )}
                <p class="legend">{lineLegend(charted.line)}</p>
            </figure>
            {days.length > 1 && grid}
        </>
    );
}
