import { readFileSync, statSync } from "node:fs";
import { countOf, formatDropTime } from "../../../src/wording/format";
import { patternText, suggestionText } from "../../../src/wording/patterns";
import { sum } from "../../../src/model/figures/statistics";
import { readRecording } from "./recording.js";
import { replay } from "./replay.js";

const MAX_MB = 100;

export async function replayFile(path) {
    if (statSync(path).size > MAX_MB * 1e6)
        throw new Error(`It is larger than the limit of ${MAX_MB} MB.`);
    const recording = readRecording(readFileSync(path));
    const { incidents, patterns } = await replay(recording);
    const second = (timeMs) =>
        ((recording.firstMs + timeMs) / 1000).toFixed(1).padStart(8);
    const lines = incidents.map(
        ({ startMs, endMs, verdict, symptom, evidence }) =>
            `${second(startMs)} to ${second(endMs)} s  ${`${verdict} ${symptom}`.padEnd(19)}  ${evidence}`,
    );
    const counts = new Map();
    for (const { verdict, symptom } of incidents)
        counts.set(
            `${verdict} ${symptom}`,
            (counts.get(`${verdict} ${symptom}`) ?? 0) + 1,
        );
    const downMs = sum(incidents.map((incident) => incident.downMs));
    const kinds = [...counts]
        .map(([kind, count]) => `${count} ${kind}`)
        .join(", ");
    const total = `${countOf(incidents.length, "incident")} in ${formatDropTime(recording.durationMs)}`;
    return [
        ...lines,
        ...patterns.map((one) => `${patternText(one)}. ${suggestionText(one)}`),
        kinds
            ? `${total}: ${kinds}. Down for ${formatDropTime(downMs)}.`
            : `${total}.`,
    ].join("\n");
}
