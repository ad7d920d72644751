// Hosts of several operators fell silent at the same moment, and the rest answer.
import { CONFIG } from "../../model/config";
import { hits } from "../../model/fault";
import { median } from "../../model/figures/statistics";
import { isAnswered, sentMsOf } from "../stream/reading";
import { isRouteSplit } from "../stream/route";
import type { HostState } from "../types";
import {
    type Detector,
    failingRun,
    routeFault,
    silentRun,
    suspicionOf,
} from "./detector";

/** Hosts take turns, so those that fail together do so within this many intervals of the middle one. */
const TOGETHER_INTERVALS = 3;
/** One more than for a single service, so that three hosts that each lose a few packets are not enough. */
const SILENT_PROBES = CONFIG.downStreak + 1;

export const detectRouteDown: Detector = (stream, { held }) => {
    const { hosts, line, intervalMs, nowMs } = stream;
    // A host stays until it or a check answers: when the route returns, its old connections are reset.
    const isHeld = (host: HostState): boolean =>
        !!held && hits(held, host.target);

    // A refusal comes from the service or from a filter. On a long line, the latest is still on its way.
    const silent = hosts
        .map((host) => ({
            host,
            run: (isHeld(host)
                ? silentRun(host).map(({ probe }) => probe)
                : failingRun(host)
            ).filter(({ sentMs }) => sentMs > line.returnedMs),
        }))
        .filter(
            ({ host, run }) =>
                run.length >= 2 &&
                (isHeld(host) ||
                    !run
                        .slice(-SILENT_PROBES)
                        .some(({ outcome }) => outcome === "refused")),
        );
    const sinceMs = (host: HostState): number => sentMsOf(silentRun(host)[0]);
    const middleMs = median(silent.map(({ host }) => sinceMs(host))) ?? 0;
    const together = silent.filter(
        ({ host }) =>
            isHeld(host) ||
            Math.abs(sinceMs(host) - middleMs) <=
                TOGETHER_INTERVALS * intervalMs,
    );
    const hit = together.map(({ host }) => host);
    const fine = hosts.filter(
        ({ readings }) =>
            readings.slice(-2).every(isAnswered) &&
            sentMsOf(readings.at(-1)) > middleMs + intervalMs,
    );
    // While the rest are slow too, their latest answers are still on their way.
    const controls = held ? hosts.length - hit.length : fine.length;
    if (!isRouteSplit(hit, controls, stream)) return null;
    const sure = together
        .filter(({ run }) => run.length >= SILENT_PROBES)
        .map(({ host }) => host);
    if (!isRouteSplit(sure, controls, stream)) return suspicionOf(hit);
    return routeFault(hit, fine, {
        symptom: "down",
        startMs:
            held?.startMs ??
            Math.round(
                Math.min(...together.map(({ run }) => run[0]?.sentMs ?? nowMs)),
            ),
        endMs: Math.round(nowMs),
        size: 1,
    });
};
