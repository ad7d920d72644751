import {
    formatDropTime,
    formatMs,
    formatShare,
    NO_FIGURE,
} from "../../core/format";
import {
    addressChangeText,
    addressChangeTitle,
    type AddressChange,
} from "../../core/incidents/address-change";
import type { Incident } from "../../core/incidents/incident";
import { incidentLength, incidentTitle } from "../../core/verdict/verdict-text";
import type { RangeData, SeriesData } from "../../history/query/range-data";
import { html, type Markup } from "./markup";

const ROLE_NAMES = {
    internet: "Internet",
    gateway: "Router",
    modem: "Modem",
    lan: "Local",
};
const STATUS_NOTES = {
    ongoing: "still going on",
    ended: "",
    "cut-short": "cut short: measuring stopped",
};
const MAX_LISTED = 100;
const MAX_DROPS_LISTED = 8;

export function incidentTable(
    title: string,
    incidents: readonly Incident[],
    when: (timeMs: number) => string,
): Markup {
    if (incidents.length === 0) return html``;
    const lengthMs = ({ startMs, endMs }: Incident): number => endMs - startMs;
    const longest = new Set(
        incidents
            .toSorted((a, b) => lengthMs(b) - lengthMs(a))
            .slice(0, MAX_LISTED),
    );
    const rows = incidents
        .filter((incident) => longest.has(incident))
        .map(
            (incident) =>
                html`<tr>
                    <td class="tight">
                        ${when(incident.startMs)}<br /><small
                            >to ${when(incident.endMs)}</small
                        >
                    </td>
                    <td>
                        <span class="tight">${incidentLength(incident)}</span
                        ><br /><small>${STATUS_NOTES[incident.status]}</small>
                    </td>
                    <td class="loose">
                        <b>${incidentTitle(incident)}</b
                        ><br />${incident.evidence}${dropList(incident, when)}
                    </td>
                </tr>`,
        );
    const omitted =
        incidents.length > MAX_LISTED
            ? `These are the ${MAX_LISTED} longest of ${incidents.length}.`
            : "";
    return html`<h2>${title}</h2>
        <table class="incidents">
            <thead>
                <tr>
                    <th>When</th>
                    <th>Duration</th>
                    <th>What the customer's monitor saw</th>
                </tr>
            </thead>
            <tbody>
                ${rows}
            </tbody>
        </table>
        <small>${omitted}</small>`;
}

function dropList(
    { drops = [] }: Incident,
    when: (timeMs: number) => string,
): Markup {
    if (drops.length < 2) return html``;
    const listed = drops
        .slice(0, MAX_DROPS_LISTED)
        .map(
            ({ startMs, endMs }) =>
                `${when(startMs)} (${formatDropTime(endMs - startMs)})`,
        );
    const rest = drops.length - listed.length;
    return html`<br /><small
            >${listed.join("; ")}${rest > 0 ? `; and ${rest} more` : ""}</small
        >`;
}

export function addressTable(
    changes: readonly AddressChange[],
    discreet: boolean,
    when: (timeMs: number) => string,
): Markup {
    if (changes.length === 0) return html``;
    const rows = changes.slice(-MAX_LISTED).map(
        (change) =>
            html`<tr>
                <td class="tight">
                    ${when(change.startMs)}${change.count > 1 ? html`<br /><small>to ${when(change.endMs)}</small>` : ""}
                </td>
                <td class="loose">
                    <b>${addressChangeTitle(change)}</b
                    ><br />${discreet ? "" : addressChangeText(change)}
                </td>
            </tr>`,
    );
    return html`<h2>Changes of the public address</h2>
        <table class="incidents">
            <tbody>
                ${rows}
            </tbody>
        </table>`;
}

export function hostTable({ hosts, approximate }: RangeData): Markup {
    const about = approximate ? "≈" : "";
    const row = ({
        series,
        summary: { count, failed, latency },
    }: SeriesData): Markup => {
        const cells = latency
            ? [
                  formatShare(failed, count),
                  formatMs(latency.minMs),
                  about + formatMs(latency.medianMs),
                  about + formatMs(latency.p95Ms),
                  formatMs(latency.maxMs),
              ]
            : ["never reached", NO_FIGURE, NO_FIGURE, NO_FIGURE, NO_FIGURE];
        return html`<tr>
            <td class="loose">
                <bdi>${series.name}</bdi>
                <small>${series.url && new URL(series.url).host}</small>
            </td>
            <td>${ROLE_NAMES[series.role]}</td>
            <td>${count}</td>
            ${cells.map((cell) => html`<td>${cell}</td>`)}
        </tr>`;
    };
    return html`<h2>Hosts</h2>
        <table class="hosts">
            <thead>
                <tr>
                    <th>Host</th>
                    <th>Role</th>
                    <th>Probes</th>
                    <th>Failed</th>
                    <th>Min</th>
                    <th>Median</th>
                    <th>95th</th>
                    <th>Max</th>
                </tr>
            </thead>
            <tbody>
                ${hosts.map(row)}
            </tbody>
        </table>
        <small
            >Latencies are in
            milliseconds.${approximate ? " Those marked ≈ are approximate: they come from five-minute summaries." : ""}</small
        >`;
}
