import type { VNode } from "preact";
import type { AddressChange } from "../../model/address-change";
import { CHECK_NAMES, type CheckUp, resultOf } from "../../model/check-up";
import type { Incident } from "../../model/incident";
import type { Marker } from "../../model/marker";
import type { RouteChange } from "../../model/route-change";
import { lengthMs } from "../../model/span";
import {
    addressChangeText,
    addressChangeTitle,
} from "../../wording/address-changes";
import {
    CHECK_TITLES,
    checkWords,
    linesOf,
    RESULT_WORDS,
} from "../../wording/check-up";
import { aboutCustomer } from "../../wording/claim";
import { formatDropTime } from "../../wording/format";
import {
    evidenceOf,
    incidentLength,
    incidentTitle,
    STATUS_NOTES,
} from "../../wording/incidents";
import { routeChangeText } from "../../wording/route-changes";
import { Table } from "../table";
import { foldedTable, heaviest } from "./folded-table";

const MAX_DROPS_LISTED = 8;
const SHOWN = { changes: 3, markers: 10 };

export function incidentTable(
    title: string,
    incidents: readonly Incident[],
    count: number,
    when: (timeMs: number) => string,
): VNode {
    if (incidents.length === 0) return <></>;
    const row = (incident: Incident): VNode => (
        <tr>
            <td class="tight">
                {when(incident.startMs)}
                <br />
                <small>to {when(incident.endMs)}</small>
            </td>
            <td>
                <span class="tight">{incidentLength(incident)}</span>
                <br />
                <small>{STATUS_NOTES[incident.status].report}</small>
            </td>
            <td class="loose">
                <b>{aboutCustomer(incidentTitle(incident))}</b>
                <br />
                {aboutCustomer(evidenceOf(incident, "provider"))}
                {dropList(incident, when)}
                {incident.note && (
                    <>
                        <br />
                        <i>
                            Customer's note: <bdi>{incident.note}</bdi>
                        </i>
                    </>
                )}
            </td>
        </tr>
    );
    // An outage outweighs a slow spell of the same length.
    const weight = (one: Incident): number => one.downMs + lengthMs(one) / 20;
    // Long slow spells must not push every drop off the printed page.
    const drops = heaviest(
        incidents.filter(({ downMs }) => downMs > 0),
        count / 3,
        weight,
    );
    const shown = heaviest(incidents, count, (one) =>
        drops.includes(one) ? Number.MAX_VALUE : weight(one),
    );
    const head = ["When", "Duration", "What the customer's monitor saw"];
    return (
        <>
            <h2>{title}</h2>
            {foldedTable("incidents", head, shown, incidents, row, "worst")}
        </>
    );
}

function dropList(
    { drops = [] }: Incident,
    when: (timeMs: number) => string,
): VNode {
    if (drops.length < 2) return <></>;
    const listed = drops
        .slice(0, MAX_DROPS_LISTED)
        .map(
            ({ startMs, endMs }) =>
                `${when(startMs)} (${formatDropTime(endMs - startMs)})`,
        );
    const rest = drops.length - listed.length;
    return (
        <>
            <br />
            <small>
                {listed.join("; ")}
                {rest > 0 && `; and ${rest} more`}
            </small>
        </>
    );
}

export function addressTable(
    changes: readonly AddressChange[],
    discreet: boolean,
    when: (timeMs: number) => string,
): VNode {
    const row = (change: AddressChange): VNode => (
        <tr>
            <td class="tight">
                {when(change.startMs)}
                {change.count > 1 && (
                    <>
                        <br />
                        <small>to {when(change.endMs)}</small>
                    </>
                )}
            </td>
            <td class="loose">
                <b>{addressChangeTitle(change)}</b>
                <br />
                {discreet ? "" : addressChangeText(change)}
            </td>
        </tr>
    );
    return changeTable(
        "Changes of the public address",
        changes,
        SHOWN.changes,
        row,
    );
}

export function routeTable(
    changes: readonly RouteChange[],
    when: (timeMs: number) => string,
): VNode {
    const row = (change: RouteChange): VNode => (
        <tr>
            <td class="tight">{when(change.startMs)}</td>
            <td class="loose">{routeChangeText(change)}</td>
        </tr>
    );
    return changeTable("Changes of route", changes, SHOWN.changes, row);
}

export function checkUpTable(
    checkUps: readonly CheckUp[],
    when: (timeMs: number) => string,
): VNode {
    const latest =
        checkUps.findLast(({ lines }) => lines.length === CHECK_NAMES.length) ??
        checkUps.findLast(({ lines }) => lines.length > 0);
    if (!latest) return <></>;
    const rows = linesOf(latest).map((line) => (
        <tr>
            <td class="tight">{CHECK_TITLES[line.check]}</td>
            <td class="tight">{RESULT_WORDS[resultOf(line) ?? "unknown"]}</td>
            <td class="loose">{aboutCustomer(checkWords(line).seen)}</td>
        </tr>
    ));
    return (
        <>
            <h2>
                Check-up <small>{when(latest.startMs)}</small>
            </h2>
            <Table
                class="incidents"
                head={["Check", "Result", "What was seen"]}
            >
                {rows}
            </Table>
        </>
    );
}

export function markerTable(
    markers: readonly Marker[],
    when: (timeMs: number) => string,
): VNode {
    const row = ({ startMs, text }: Marker): VNode => (
        <tr>
            <td class="tight">{when(startMs)}</td>
            <td class="loose">
                <bdi>{text}</bdi>
            </td>
        </tr>
    );
    return changeTable(
        "Changes that the customer noted",
        markers,
        SHOWN.markers,
        row,
    );
}

/** Shows the latest changes, and folds the rest away. */
function changeTable<Change>(
    title: string,
    changes: readonly Change[],
    shown: number,
    row: (change: Change) => VNode,
): VNode {
    if (changes.length === 0) return <></>;
    return (
        <>
            <h2>{title}</h2>
            {foldedTable(
                "incidents",
                ["When", "Change"],
                changes.slice(-shown),
                changes,
                row,
                "latest",
            )}
        </>
    );
}
