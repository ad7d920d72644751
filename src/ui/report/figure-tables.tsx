import type { VNode } from "preact";
import type { Day } from "../../history/query/calendar";
import type { RangeData, SeriesData } from "../../history/query/range-data";
import { sum } from "../../model/figures/statistics";
import type { Side } from "../../model/incident";
import { HOUR_MS } from "../../model/span";
import {
    availabilityText,
    formatDuration,
    formatMs,
    formatShare,
    NO_FIGURE,
} from "../../wording/format";
import { SIDE_WORDS } from "../../wording/places";
import { clockText } from "../time-text";
import { foldedTable, heaviest } from "./folded-table";

const ROLE_NAMES = {
    internet: "Internet",
    gateway: "Router",
    modem: "Modem",
    lan: "Local",
};

const SHOWN = { days: 31, worstDays: 14, hosts: 30 };

export function dayTable(days: readonly Day[], utc: boolean): VNode {
    const time = (durationMs: number): string =>
        durationMs > 0 ? formatDuration(durationMs) : NO_FIGURE;
    // A column for a side that had no downtime would suggest that it could be told.
    const sides = (Object.keys(SIDE_WORDS) as Side[]).filter((side) =>
        days.some(({ downBySide }) => downBySide[side] > 0),
    );
    const impaired = days.some(({ impairedMs }) => impairedMs > 0);
    const outside = sides.filter(
        (side) => side !== "home" && side !== "unplaced",
    );
    const apart = outside.length > 0 && outside.length < sides.length;
    const row = (day: Day): VNode => {
        const downOn = (side: Side): number => day.downBySide[side];
        const cells = [
            day.measuredMs >= HOUR_MS
                ? `${(day.measuredMs / HOUR_MS).toFixed(1)} h`
                : time(day.measuredMs),
            ...(sides.length > 0 ? [availabilityText(day)] : []),
            ...(apart ? [availabilityText(day, sum(outside.map(downOn)))] : []),
            ...[
                ...sides.map(downOn),
                ...(impaired ? [day.impairedMs] : []),
            ].map(time),
        ];
        return (
            <tr>
                <td class="tight">{clockText(day.startMs, "weekday", utc)}</td>
                {cells.map((cell) => (
                    <td>{cell}</td>
                ))}
            </tr>
        );
    };
    const head = [
        "Day",
        "Measured",
        ...(sides.length > 0 ? ["Availability"] : []),
        ...(apart
            ? [
                  outside.join() === "provider"
                      ? "Provider's side alone"
                      : "Beyond the router alone",
              ]
            : []),
        ...sides.map((side) => `Down: ${SIDE_WORDS[side].column}`),
        ...(impaired ? ["Slow or unreliable"] : []),
    ];
    const shown =
        days.length > SHOWN.days
            ? heaviest(
                  days,
                  SHOWN.worstDays,
                  ({ downMs, impairedMs }) => downMs + impairedMs / 20,
              )
            : days;
    return (
        <>
            <h2>{sides.length > 0 ? "Availability" : "Trouble"} per day</h2>
            {foldedTable("days", head, shown, days, row, "worst days")}
        </>
    );
}

export function hostTable({ hosts, approximate }: RangeData): VNode {
    const about = approximate ? "≈" : "";
    const row = ({
        series,
        summary: { count, failed, latency },
    }: SeriesData): VNode => {
        const cells = latency
            ? [
                  formatShare(failed, count),
                  formatMs(latency.minMs),
                  about + formatMs(latency.medianMs),
                  about + formatMs(latency.p95Ms),
                  formatMs(latency.maxMs),
              ]
            : [
                  count > 0 ? "never reached" : NO_FIGURE,
                  NO_FIGURE,
                  NO_FIGURE,
                  NO_FIGURE,
                  NO_FIGURE,
              ];
        return (
            <tr>
                <td class="loose">
                    <bdi>{series.name}</bdi>{" "}
                    <small>{series.url && new URL(series.url).host}</small>
                </td>
                <td>{ROLE_NAMES[series.role]}</td>
                <td>{count}</td>
                {cells.map((cell) => (
                    <td>{cell}</td>
                ))}
            </tr>
        );
    };
    const head = [
        "Host",
        "Role",
        "Probes",
        "Failed",
        "Min",
        "Median",
        "95th",
        "Max",
    ];
    const shown = heaviest(hosts, SHOWN.hosts, ({ series }) =>
        Number(series.role !== "internet"),
    );
    return (
        <>
            <h2>Hosts</h2>
            {foldedTable("hosts", head, shown, hosts, row, "first")}{" "}
            <small>
                Latencies are in milliseconds.
                {approximate &&
                    " Those marked ≈ are approximate: they come from five-minute summaries."}
            </small>
        </>
    );
}
