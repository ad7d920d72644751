import type { Incident } from "../core/incidents/incident";
import type { Span } from "../core/line/trouble";
import { incidentTitle } from "../core/verdict/verdict-text";
import { boxes, CHARACTER_WIDTH, type Lane, type Scale } from "./lanes";
import { html, type Markup } from "./markup";

function toneOf({ ownDoing, symptom }: Incident): string {
    return ownDoing ? "excused" : symptom === "down" ? "down" : "impaired";
}

export function bands(
    incidents: readonly Incident[],
    xOf: Scale,
    lane: Lane,
): Markup[] {
    return ["excused", "impaired", "down"].map((tone) => {
        const toned = incidents.filter((incident) => toneOf(incident) === tone);
        const drops = toned.flatMap(
            (incident) =>
                incident.drops ?? (incident.downMs > 0 ? incident : []),
        );
        const cap = { top: lane.top - 3, foot: lane.top };
        return html`<g class="${tone}">
            <path class="band" d="${boxes(toned, xOf, lane)}" /><path
                class="drop"
                d="${boxes(drops, xOf, lane, 1.5)}"
            />
            <path d="${boxes(toned, xOf, cap, 3)}" />
        </g>`;
    });
}

/** Where labels would collide, the worse incident gets one. */
export function bandLabels(
    incidents: readonly Incident[],
    tests: readonly Span[],
    xOf: Scale,
    width: number,
): Markup[] {
    const weight = ({ ownDoing, downMs, startMs, endMs }: Incident): number =>
        ownDoing ? 0 : 20 * downMs + endMs - startMs;
    const labels = [
        ...incidents
            .toSorted((a, b) => weight(b) - weight(a))
            .map((incident) => ({
                startMs: incident.startMs,
                text: incident.ownDoing ? "Own doing" : incidentTitle(incident),
                tone: toneOf(incident),
            })),
        ...tests.map(({ startMs }) => ({
            startMs,
            text: "Load test",
            tone: "excused",
        })),
    ];
    const taken: [number, number][] = [];
    return labels.flatMap(({ startMs, text, tone }) => {
        const textWidth = text.length * CHARACTER_WIDTH;
        const x = Math.max(0, Math.min(xOf(startMs), width - textWidth));
        if (
            taken.some(([from, to]) => x < to + 12 && x + textWidth > from - 12)
        )
            return [];
        taken.push([x, x + textWidth]);
        return html`<text class="band-label ${tone}" x="${x}" y="10"
            >${text}</text
        >`;
    });
}
