// The incidents of a stretch of time, told in one sentence.
import type { Symptom } from "../model/fault";
import { sum } from "../model/figures/statistics";
import { downMsIn, type TimeTotals } from "../model/figures/time-totals";
import { sideOf, type Incident } from "../model/incident";
import { unionMs } from "../model/span";
import { capitalised, countOf, formatDropTime, formatDuration } from "./format";
import { SIDE_WORDS } from "./places";

const SPELLS: Record<Symptom, string> = {
    down: "DNS down",
    lossy: "losing packets",
    slow: "slow",
    unsteady: "unsteady",
};

const isOutage = ({ symptom, verdict }: Incident): boolean =>
    symptom === "down" && verdict !== "dns";
const dropsIn = (incidents: readonly Incident[]): number =>
    sum(incidents.map(({ drops }) => drops?.length ?? 1));

/** Takes incidents of the connection, oldest first. Empty if there are none. */
export function recapOf(
    incidents: readonly Incident[],
    clock: (timeMs: number) => string,
): string {
    const counted = incidents.filter(({ ownDoing }) => !ownDoing);
    const leftOut = incidents.length - counted.length;
    const sentences = [
        dropSentence(counted.filter(isOutage), clock),
        ...Object.entries(SPELLS).map(([symptom, words]) =>
            spellSentence(
                counted.filter(
                    (one) => !isOutage(one) && one.symptom === symptom,
                ),
                words,
                clock,
            ),
        ),
        leftOut > 0 ? `${countOf(leftOut, "incident")} of your own doing` : "",
    ];
    return sentences
        .flatMap((sentence) => (sentence ? `${capitalised(sentence)}.` : []))
        .join(" ");
}

function dropSentence(
    outages: readonly Incident[],
    clock: (timeMs: number) => string,
): string {
    const [first] = outages;
    if (!first) return "";
    const count = dropsIn(outages);
    const length = formatDropTime(
        downMsIn(outages, { startMs: -Infinity, endMs: Infinity }),
    );
    const place = placesOf(outages, dropsIn);
    return count === 1
        ? `1 drop at ${clock(first.startMs)}, for ${length}${soFar(first)}${place}`
        : `${count} drops since ${clock(first.startMs)}, ${length} in all${place}`;
}

function spellSentence(
    spells: readonly Incident[],
    words: string,
    clock: (timeMs: number) => string,
): string {
    const [first] = spells;
    if (!first) return "";
    const length = formatDuration(unionMs(spells));
    const place =
        first.verdict === "dns" ? "" : placesOf(spells, ({ length }) => length);
    return spells.length === 1
        ? `${words} at ${clock(first.startMs)}, for ${length}${soFar(first)}${place}`
        : `${words} ${spells.length} times since ${clock(first.startMs)}, ${length} in all${place}`;
}

const soFar = ({ status }: Incident): string =>
    status === "ongoing" ? " so far" : "";

function placesOf(
    incidents: readonly Incident[],
    count: (some: readonly Incident[]) => number,
): string {
    const places = Object.entries(SIDE_WORDS)
        .map(([side, { page: words }]) => ({
            words,
            count: count(incidents.filter((one) => sideOf(one) === side)),
        }))
        .filter((place) => place.count > 0);
    return places.length === 1
        ? `, ${places[0]?.words}`
        : `: ${places.map((place) => `${place.count} ${place.words}`).join(", ")}`;
}

/** Such as "down 12 s, DNS down 2 min". */
export function totalsText({ downMs, impairedMs, dnsMs }: TimeTotals): string {
    return [
        downMs > 0 && `down ${formatDropTime(downMs)}`,
        impairedMs > 0 && `slow or unreliable ${formatDuration(impairedMs)}`,
        dnsMs > 0 && `DNS down ${formatDuration(dnsMs)}`,
    ]
        .filter(Boolean)
        .join(", ");
}
