// The incidents of a stretch of time, told in one sentence.
import { SYMPTOMS } from "../model/fault";
import { sum } from "../model/figures/statistics";
import { downMsIn, type TimeTotals } from "../model/figures/time-totals";
import { isOutage, sideOf, type Incident } from "../model/incident";
import { unionMs } from "../model/span";
import { LINE_STATES } from "./faults";
import { capitalised, countOf, formatDropTime, formatDuration } from "./format";
import { FINDING_TITLES } from "./incidents";
import { SIDE_WORDS } from "./places";

/** What a spell is called. Those that have their place in their name are not placed again. */
function spellOf({ verdict, symptom, finding }: Incident): {
    words: string;
    placed: boolean;
} {
    if (finding)
        return {
            words: FINDING_TITLES[finding].replace(
                /^[A-Z](?=[a-z])/,
                (letter) => letter.toLowerCase(),
            ),
            placed: true,
        };
    return verdict === "dns"
        ? { words: `DNS ${symptom}`, placed: true }
        : { words: LINE_STATES[symptom], placed: false };
}

const dropsIn = (incidents: readonly Incident[]): number =>
    sum(incidents.map(({ drops }) => drops?.length ?? 1));

/** Takes incidents of the connection, oldest first. Empty if there are none. */
export function recapOf(
    incidents: readonly Incident[],
    clock: (timeMs: number) => string,
): string {
    const counted = incidents.filter(({ ownDoing }) => !ownDoing);
    const leftOut = incidents.length - counted.length;
    const spells = counted
        .filter((one) => !isOutage(one))
        .sort(
            (a, b) => SYMPTOMS.indexOf(a.symptom) - SYMPTOMS.indexOf(b.symptom),
        );
    const sentences = [
        dropSentence(counted.filter(isOutage), clock),
        ...[...new Set(spells.map((one) => spellOf(one).words))].map((words) =>
            spellSentence(
                spells.filter((one) => spellOf(one).words === words),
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
    clock: (timeMs: number) => string,
): string {
    const [first] = spells;
    if (!first) return "";
    const length = formatDuration(unionMs(spells));
    const { words, placed } = spellOf(first);
    const place = placed ? "" : placesOf(spells, ({ length }) => length);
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
        dnsMs > 0 && `DNS down or slow ${formatDuration(dnsMs)}`,
    ]
        .filter(Boolean)
        .join(", ");
}
