// Hosts of several operators suffer together, and the rest do not, as behind bad peering.

import { CONFIG } from "../../model/config";
import { type Fault, hits } from "../../model/fault";
import { leastOf, medianOf, sumOf } from "../figures";
import { HOLD } from "../stream/bursts";
import { isAnswered, isRefused, sentMsOf, targetsOf } from "../stream/reading";
import { retransmissionsOf } from "../stream/retransmissions";
import {
    findShift,
    hostsOf,
    isRouteSplit,
    LITTLE_SHIFT_MS,
} from "../stream/route";
import { lineMarginMs } from "../stream/shared-path";
import { splitOdds } from "../stream/split-odds";
import type { HostState } from "../types";
import {
    type Detector,
    type Extent,
    failingRun,
    silentRun,
    spanOf,
    suspicionOf,
} from "./detector";

type Hosts = readonly HostState[];

const routeFault = (hit: Hosts, fine: Hosts, extent: Extent): Fault => ({
    ...extent,
    ...spanOf(extent.startMs, extent.endMs),
    kind: "route",
    cause: "route",
    hosts: targetsOf(hit),
    evidence: { fine: fine.map(({ target }) => target.name) },
});

/** Hosts take turns, so those that fail together do so within this many intervals of the middle one. */
const TOGETHER_INTERVALS = 3;
/** One more than for a single service, so that three hosts that each lose a few packets are not enough. */
const SILENT_PROBES = CONFIG.downStreak + 1;

export const detectRouteDown: Detector = (stream, { held, sinceMs }) => {
    const { hosts, line, intervalMs, nowMs } = stream;
    const silent = hosts.flatMap((host) => {
        // A host stays until it or a check answers: when the route returns, its old connections are reset.
        const stays = !!held && hits(held, host.target);
        const run = (stays ? silentRun : failingRun)(host).filter(
            ({ sentMs }) => sentMs > Math.max(line.returnedMs, sinceMs(host)),
        );
        // A refusal comes from the service or from a filter. On a long line, the latest is still on its way.
        const refused = !stays && run.slice(-SILENT_PROBES).some(isRefused);
        const fromMs = sentMsOf(silentRun(host)[0]);
        return run.length >= 2 && !refused ? { host, run, stays, fromMs } : [];
    });
    const middleMs = medianOf(silent, ({ fromMs }) => fromMs);
    const reachMs = TOGETHER_INTERVALS * intervalMs;
    const together = silent.filter(
        ({ stays, fromMs }) => stays || Math.abs(fromMs - middleMs) <= reachMs,
    );
    const hit = hostsOf(together);
    const fine = hosts.filter(
        ({ readings }) =>
            readings.slice(-2).every(isAnswered) &&
            sentMsOf(readings.at(-1)) > middleMs + intervalMs,
    );
    // While the rest are slow too, their latest answers are still on their way.
    const controls = held ? hosts.length - hit.length : fine.length;
    if (!isRouteSplit(hit, controls, stream)) return null;
    const sure = together.filter(({ run }) => run.length >= SILENT_PROBES);
    if (!isRouteSplit(hostsOf(sure), controls, stream)) return suspicionOf(hit);
    const startMs =
        held?.startMs ?? leastOf(together, ({ run }) => sentMsOf(run[0]));
    return routeFault(hit, fine, {
        symptom: "down",
        startMs,
        endMs: nowMs,
        size: 1,
    });
};

/** Fewer than a single service takes, so that none of them is named first. */
const SLOW_PROBES = 10;

export const detectRouteSlow: Detector = (stream, { held, sinceMs }) => {
    const { horizonMs, intervalMs, levelMs } = stream;
    const shift = findShift(stream, SLOW_PROBES);
    if (!shift) return null;
    const hit = hostsOf(shift.hit);
    // Answers from the time of another fault can part the hosts by chance. A little shift becomes the new normal if it lasts.
    const early = !held && horizonMs - sinceMs() < SLOW_PROBES * intervalMs;
    if (early || shift.addedMs < LITTLE_SHIFT_MS * (held ? HOLD : 1))
        return suspicionOf(hit);
    return routeFault(hit, shift.fine, {
        symptom: "slow",
        startMs: held?.startMs ?? shift.startMs,
        endMs: horizonMs,
        // A delay of the whole line is told apart, once it is a fault.
        size: shift.addedMs + (levelMs < lineMarginMs(stream) ? levelMs : 0),
    });
};

/** The loss is sought in each of these times, since its start is unknown. */
const WINDOWS_MS = { short: 45_000, middle: 90_000, long: 240_000 };
/** The log-odds against loss that all hosts share: to name it, to be sure of it, to keep it, and to keep the services out of it. Then those against no loss at all. */
const ODDS = { found: 7, sure: 14, held: 0, suspected: 2, againstCalm: 16 };
const HOST_ODDS = { hit: 2.5, fine: -1 };
/** Each of three operators must have lost this many, so that two unlucky hosts do not join one bad cloud. */
const LEAST_LOST = 4;
/** It is over once this many of its hosts' latest probes hold under this share of its loss. */
const OVER = { probes: 150, share: 0.25 };

export const detectRouteLossy: Detector = (stream, { held, sinceMs }) => {
    const { hosts, horizonMs, intervalMs } = stream;
    const windows = Object.values(WINDOWS_MS).map((windowMs) => {
        const fromMs = Math.max(
            horizonMs - windowMs,
            held?.startMs ?? sinceMs(),
        );
        const counts = hosts
            .map((host) => retransmissionsOf(host, fromMs, stream))
            .filter(({ trials }) => trials > 0);
        const { odds, oddsAgainstCalm, oddsOf } = splitOdds(counts);
        return {
            odds: Math.min(
                odds,
                oddsAgainstCalm - ODDS.againstCalm + ODDS.found,
            ),
            hit: counts.filter((count) => oddsOf(count) > HOST_ODDS.hit),
            fine: counts.filter((count) => oddsOf(count) < HOST_ODDS.fine),
        };
    });
    const best = windows.reduce((a, b) => (b.odds > a.odds ? b : a));
    if (best.odds < (held ? ODDS.held : ODDS.suspected)) return null;
    const [hit, fine] = [hostsOf(best.hit), hostsOf(best.fine)];
    if (!isRouteSplit(hit, fine.length, stream)) return null;
    const sure = hostsOf(best.hit.filter(({ lost }) => lost >= LEAST_LOST));
    const proven =
        best.odds >= ODDS.found && isRouteSplit(sure, fine.length, stream);
    if (!held && !proven) return suspicionOf(hit);

    const lostMs = best.hit.flatMap((one) => one.sentMs).sort((a, b) => a - b);
    const size = lostMs.length / sumOf(best.hit, ({ trials }) => trials);
    const lateMs = horizonMs - (OVER.probes * intervalMs) / hit.length;
    const latest = hit.map((host) => retransmissionsOf(host, lateMs, stream));
    const least = OVER.share * size * sumOf(latest, ({ trials }) => trials);
    // After a cut there are no latest trials. A new fault needs some.
    if (sumOf(latest, ({ lost }) => lost) < Math.max(least, held ? 0 : 1))
        return null;
    return routeFault(hit, fine, {
        symptom: "lossy",
        tentative: !held && best.odds < ODDS.sure,
        startMs: held?.startMs ?? lostMs[1] ?? horizonMs,
        endMs: Math.max(...lostMs),
        size,
    });
};
