// A host leaves more probes in a row unanswered than the line's own losses would.
import { CONFIG } from "../../model/config";
import { DAY_MS } from "../../model/span";
import { usualMs } from "../stream/baseline";
import type { SuspectStream } from "../stream/own-readings";
import { isUnanswered, sentMsOf } from "../stream/reading";
import { serviceFault, type Detector } from "./detector";
import { detectServiceLossy } from "./service-lossy";

/** One lost packet after another can stall a connection, so loss calls for a longer silence. */
const STREAK = { least: CONFIG.downStreak, lossy: 12, impaired: 25 };
/** About one in seven weeks, by the line's losses alone. */
const FALSE_INCIDENTS_A_DAY = 0.02;
/** The round trips within which a packet that was lost twice arrives. */
const TWICE_LOST_TRIPS = 6.5;

export const detectServiceDown: Detector<SuspectStream> = (stream) => {
    const { own, host, background } = stream.suspect;
    const streak =
        own.length - 1 - own.findLastIndex((reading) => !isUnanswered(reading));
    if (streak < (stream.line.impairment ? STREAK.impaired : STREAK.least))
        return null;
    if (streak < STREAK.lossy) {
        const byChance =
            (background.unanswered ** streak * DAY_MS) / stream.stepMs >=
            FALSE_INCIDENTS_A_DAY;
        if (byChance || detectServiceLossy(stream)) return null;
    }
    const startMs = sentMsOf(own.at(-streak));
    const patienceMs = Math.max(
        2 * stream.timeoutMs,
        TWICE_LOST_TRIPS * (usualMs(host.learner) ?? 0),
    );
    if (stream.nowMs - startMs < patienceMs) return null;
    return serviceFault(stream, {
        symptom: "down",
        startMs,
        endMs: sentMsOf(own.at(-1)) + stream.intervalMs,
        size: 1,
    });
};
