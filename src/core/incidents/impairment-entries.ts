import type { Fault } from "../../engine/blame/diagnosis";
import {
    continuable,
    extendEntry,
    openEntry,
    type LogEntry,
} from "../../engine/incidents/incident-state";

/** Slowness, unsteadiness and loss. Later looks have more evidence, so the latest cause stands. */
export function logImpairment(
    log: LogEntry[],
    { trouble, verdict }: Fault,
    lossPercent: number | null,
): LogEntry {
    const entry =
        continuable(log, "impairment", trouble.sinceMs).at(-1) ??
        openEntry(log, "impairment", trouble.sinceMs);
    extendEntry(entry, [trouble], verdict, false);
    if (trouble.symptom !== "lossy") return entry;
    // Where loss ends shows only afterwards.
    const endMs = Math.max(entry.incident.startMs, trouble.untilMs);
    entry.incident = {
        ...entry.incident,
        endMs,
        ...(lossPercent !== null && { lossPercent }),
    };
    return entry;
}
