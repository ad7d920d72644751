import { formatShare } from "../../wording/format";
import type { Span } from "../../core/line/trouble";
import { sum } from "./statistics";
import { ofConnection, sideOf, type Incident, type Side } from "../incident";

/** What became of a stretch of time. No moment counts twice. */
export interface TroubleTime {
    readonly measuredMs: number;
    readonly downMs: number;
    readonly downBySide: Readonly<Record<Side, number>>;
    /** Slow, unsteady or losing packets. */
    readonly impairedMs: number;
    readonly dnsMs: number;
    /** Downtime of the user's own doing, which is in none of the three above. */
    readonly leftOutMs: number;
}

export const overlapMs = (a: Span, b: Span): number =>
    Math.max(0, Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs));

export const touches = (a: Span, b: Span): boolean =>
    a.endMs >= b.startMs && a.startMs < b.endMs;

/** Format 1 kept only an incident's total, which is taken to be spread evenly. */
export function downMsIn(incident: Incident, span: Span): number {
    const { drops, downMs, startMs, endMs } = incident;
    return drops
        ? sum(drops.map((drop) => overlapMs(drop, span)))
        : (downMs * overlapMs(incident, span)) / (endMs - startMs || 1);
}

export function troubleTime(
    all: readonly Incident[],
    span: Span,
    measuredMs: number,
): TroubleTime {
    const incidents = all.filter(
        (incident) => ofConnection(incident) && touches(incident, span),
    );
    const counted = incidents.filter(({ ownDoing }) => !ownDoing);
    const downIn = (some: readonly Incident[], within = span): number =>
        sum(some.map((incident) => downMsIn(incident, within)));
    const impairedIn = (incident: Incident): number => {
        const inside = {
            startMs: Math.max(incident.startMs, span.startMs),
            endMs: Math.min(incident.endMs, span.endMs),
        };
        const meanwhile = incidents.filter((other) => touches(other, inside));
        return Math.max(
            0,
            overlapMs(incident, span) - downIn(meanwhile, inside),
        );
    };
    // Drops are timed more finely than the rounds that count as measured.
    const leftOutMs = Math.min(
        measuredMs,
        downIn(incidents.filter(({ ownDoing }) => ownDoing)),
    );
    const capped = (durationMs: number): number =>
        Math.min(measuredMs - leftOutMs, durationMs);
    const downOn = (side: Side): number =>
        capped(downIn(counted.filter((incident) => sideOf(incident) === side)));
    return {
        measuredMs,
        downMs: capped(downIn(counted)),
        downBySide: {
            provider: downOn("provider"),
            home: downOn("home"),
            unplaced: downOn("unplaced"),
        },
        impairedMs: capped(
            sum(
                counted
                    .filter(({ symptom }) => symptom !== "down")
                    .map(impairedIn),
            ),
        ),
        dnsMs: capped(
            sum(
                counted.map((incident) =>
                    incident.verdict === "dns" ? overlapMs(incident, span) : 0,
                ),
            ),
        ),
        leftOutMs,
    };
}

/** The share of the time that counts in which the line was not down, or not down for `downMs`. */
export function availabilityText(
    time: TroubleTime,
    downMs = time.downMs,
): string {
    const countedMs = time.measuredMs - time.leftOutMs;
    return formatShare(countedMs - downMs, countedMs);
}
