// The stream follows the name check itself, in name-service.ts, because probes that waited for a name are excused.

import { countOf, leastOf } from "../figures";
import { LONG_LINE_MS, MOST_TRIPS, tripMs } from "../stream/baseline";
import { isAnswered, sentBetween } from "../stream/reading";
import { type Detector, outageOf, suspicionOf } from "./detector";

/** One slow check can be a lost packet on each of its connections. It takes one more for each such share of the probes that lose one. */
const CHECKS = { least: 2, lostShare: 0.04, lostMs: 150 };
/** A short list has no other names for a second check, and shows its loss only with the time before. */
const SHORT_LIST = { hosts: 6, beforeMs: 40_000 };

/** Open connections answer, and new ones fail. */
export const detectDnsFailure: Detector = ({ line, hosts, nowMs }) => {
    const { status, spell } = line.names;
    if (status === "doubted") return suspicionOf(hosts);
    if (status !== "down" || !spell) return null;
    const outage = outageOf([], spell.startMs, nowMs);
    return { ...outage, kind: "dns", cause: "dns", evidence: null };
};

/** New connections fail, whether for names or for the line. */
export const detectNewConnections: Detector = ({ line, hosts }) =>
    line.names.status === "unclear" ? suspicionOf(hosts) : null;

/** Lookups are slow even for names that the resolver should have in its cache. */
export const detectDnsSlow: Detector = (stream, { held }) => {
    const { line, hosts, readings, levelMs, nowMs } = stream;
    const { slow } = line.names;
    if (!slow) return null;
    const fromMs = slow.startMs - SHORT_LIST.beforeMs;
    const answers = sentBetween(readings, fromMs).filter(isAnswered);
    const lost = countOf(answers, ({ excessMs }) => {
        const ownMs = excessMs - levelMs;
        return ownMs > CHECKS.lostMs && ownMs < slow.lookupMs;
    });
    // On a long line, a loss in any round trip costs as much as a slow lookup.
    const trips = leastOf(hosts, tripMs) > LONG_LINE_MS ? MOST_TRIPS : 1;
    const more = Math.floor((trips * lost) / answers.length / CHECKS.lostShare);
    const least = CHECKS.least + Number(hosts.length < SHORT_LIST.hosts);
    if (!held && !(slow.checks >= least + more)) return null;
    return {
        ...outageOf([], slow.startMs, nowMs),
        symptom: "slow",
        size: slow.lookupMs,
        kind: "dns-slow",
        cause: "dns",
        evidence: null,
    };
};
