// Far more of a host's probes are late or unanswered than of the others', with good ones between.
import { surprise } from "../../model/figures/statistics";
import { usualMs } from "../stream/baseline";
import { LEAST_DELAY } from "../stream/loss-trials";
import { isLate, isUnanswered, sentMsOf } from "../stream/reading";
import type { Reading } from "../types";
import { forEachSuspect } from "./detector";

/** Even a sound server may be late, or fail, this often. */
const TOLERATED = { late: 0.23, unanswered: 0.02 };
/** A host that has been punctual is allowed less: this much more than its record, which starts at one in five. */
const OWN_RECORD = { margin: 0.04, factor: 1.3, priorProbes: 5 };
/** The share of bad probes that a user notices, and the proof that it takes; see surprise(). */
const LOSSY = { share: 0.28, surprise: 10, heldSurprise: 6 };
/** A longer run of bad probes is an outage or a slowdown, and counts as this many. */
const LONGEST_RUN = 3;
/** Fewer separate runs are no pattern. */
const LEAST_RUNS = 3;

export const detectServiceLossy = forEachSuspect(
    ({ host, own, background }, { intervalMs, levelMs }, held) => {
        // On a long line, a delay that is too short for a lost packet is noise.
        const leastMs = LEAST_DELAY.trips * (usualMs(host.learner) ?? 0);
        const isBad = (reading: Reading): boolean =>
            isLate(reading)
                ? reading.excessMs - levelMs >= leastMs
                : reading.rating !== "on-time";
        const endMs = sentMsOf(own.findLast(isBad)) + intervalMs;
        let found = null;
        let bestScore = held ? LOSSY.heldSurprise : LOSSY.surprise;
        let [count, bad, unanswered, run, runs] = [0, 0, 0, 0, 0];
        let [earlier, earlierBad] = [own.length, own.filter(isBad).length];
        for (const reading of own.toReversed()) {
            earlier--;
            if (isBad(reading)) earlierBad--;
            run = isBad(reading) ? run + 1 : 0;
            if (run > LONGEST_RUN) continue;
            count++;
            if (run === 0) continue;
            bad++;
            if (isUnanswered(reading)) unanswered++;
            if (run === 1) runs++;
            const record = Math.max(
                OWN_RECORD.factor * host.learner.lateShare,
                (earlierBad + 1) / (earlier + OWN_RECORD.priorProbes),
            );
            const usual = Math.min(TOLERATED.late, OWN_RECORD.margin + record);
            const score = Math.max(
                surprise(bad, count, usual + background.late),
                surprise(
                    unanswered,
                    count,
                    TOLERATED.unanswered + 2 * background.unanswered,
                ),
            );
            if (
                runs < LEAST_RUNS ||
                bad < LOSSY.share * count ||
                score <= bestScore
            )
                continue;
            bestScore = score;
            found = {
                symptom: "lossy" as const,
                startMs: sentMsOf(reading),
                endMs,
                size: bad / count,
            };
        }
        return found;
    },
);
