// A host leaves more probes in a row unanswered than the line's own losses would.
import { CONFIG } from "../../model/config";
import { sum } from "../../model/figures/statistics";
import { DAY_MS } from "../../model/span";
import { LONG_LINE_MS, usualMs } from "../stream/baseline";
import {
    isAnswered,
    isUnanswered,
    sentBetween,
    sentMsOf,
} from "../stream/reading";
import type { RatedStream } from "../types";
import { forEachSuspect, silentRun } from "./detector";

/** Loss can stall a connection until the browser gives it up, after about 20 s. Only a silence well past that is sure to be no loss. */
const STREAK = { least: CONFIG.downStreak, longLine: 5, sure: 16 };
/** About one in seven weeks, by the line's losses alone. */
const FALSE_INCIDENTS_A_DAY = 0.02;
/** Where the line makes probes late, it is taken to stall this share of as many. */
const LATE_TO_LOST = 0.5;
/** Failures of the line that have only just begun show in this many probes of each host. */
const LATEST_PROBES = 4;
/** The round trips within which a packet that was lost twice arrives. */
const TWICE_LOST_TRIPS = 6.5;

export const detectServiceDown = forEachSuspect(
    ({ host, own, background }, stream) => {
        // An answer that the line held up is not the host's own, but it ends the streak.
        const streak = Math.min(
            silentRun(host).length,
            own.length -
                1 -
                own.findLastIndex((reading) => !isUnanswered(reading)),
        );
        const far = (usualMs(host.learner) ?? 0) >= LONG_LINE_MS;
        if (streak < STREAK[far ? "longLine" : "least"]) return null;
        // The line's own delay can put a far host out of reach.
        const spareMs = stream.timeoutMs - (usualMs(host.learner) ?? 0);
        if (spareMs > 0 && stream.levelMs > spareMs) return null;
        const tentative = streak < STREAK.sure;
        const chance = Math.max(
            background.unanswered,
            latestFailureShare(stream),
            LATE_TO_LOST * background.late,
        );
        if (
            tentative &&
            (chance ** streak * DAY_MS) / stream.stepMs >= FALSE_INCIDENTS_A_DAY
        )
            return null;

        const startMs = sentMsOf(own.at(-streak));
        const patienceMs = Math.max(
            2 * stream.timeoutMs,
            TWICE_LOST_TRIPS * (usualMs(host.learner) ?? 0),
        );
        if (stream.nowMs - startMs < patienceMs) return null;
        if (!hasControl(stream, sentMsOf(own.at(1 - streak)))) return null;
        return {
            symptom: "down",
            tentative,
            startMs,
            endMs: sentMsOf(own.at(-1)) + stream.intervalMs,
            size: 1,
        };
    },
);

/** Whether another host has answered since then. If none has, a drop is about to be named. */
function hasControl({ hosts }: RatedStream, sinceMs: number): boolean {
    return (
        hosts.length === 1 ||
        hosts.some(({ readings }) =>
            sentBetween(readings, sinceMs).some(isAnswered),
        )
    );
}

/** Only failures that an answer followed count, and only on several hosts: the rest may be services going down. */
function latestFailureShare({ hosts }: RatedStream): number {
    const passing = hosts.map(({ readings }) => {
        const latest = readings.slice(-LATEST_PROBES);
        return latest
            .slice(0, latest.findLastIndex(isAnswered) + 1)
            .filter(isUnanswered).length;
    });
    return passing.filter(Boolean).length > 1
        ? sum(passing) / (LATEST_PROBES * hosts.length)
        : 0;
}
