// A route is at fault when hosts of several operators suffer together while the rest are fine.
import type { Fault, Symptom } from "../../model/fault";
import { median, quantile } from "../../model/figures/statistics";
import { operatorOf } from "../../model/operator";
import { heldAs, type Detection } from "../detectors/detector";
import { networkOf, wallTime, type AppState } from "../state/app-state";
import type { HostState } from "../state/host-state";
import { leavePath } from "./line-state";
import { isAnswered, sentMsOf } from "./reading";
import type { Stream } from "./stream";

/** Fewer may be one cloud and the services that it runs. */
const OPERATORS = 3;
/** The control: this many hosts must be fine, and this share of all. */
const FINE = { hosts: 2, share: 0.2 };
/** A host is further away by at least this, and by this many of the line's spreads. A fine one has moved by under this share of that. */
const SHIFT = { ms: 25, spreads: 3, fineShare: 0.33 };
/** Hosts that began within this of each other began together. */
const TOGETHER_MS = 20_000;
/** A smaller shift is a detour that nobody notices. */
export const LITTLE_SHIFT_MS = 100;
/** After this long, and with this many answers from each host, a little one is taken to be for good. */
const FOR_GOOD = { ms: 180_000, answers: 20, reviewMs: 15_000 };
const KEPT_CHANGES = 20;

export function isRouteSplit(
    hit: readonly HostState[],
    fine: number,
    { hosts }: Stream,
): boolean {
    return (
        fine >= Math.max(FINE.hosts, FINE.share * hosts.length) &&
        hit.length >= OPERATORS &&
        new Set(hit.map(({ target }) => operatorOf(target.url))).size >=
            OPERATORS
    );
}

export function routeFault(
    hit: readonly HostState[],
    fine: readonly HostState[],
    found: Pick<Fault, "symptom" | "startMs" | "endMs" | "size">,
): Detection {
    const fault: Fault = {
        ...found,
        kind: "route",
        cause: "route",
        hosts: hit.map(({ target }) => target),
        evidence: { fine: fine.map(({ target }) => target.name) },
    };
    return { faults: [fault], spared: hit };
}

export function heldRoute(symptom: Symptom, stream: Stream): Fault | null {
    const held = heldAs("route", stream);
    return held?.symptom === symptom ? held : null;
}

interface Shift {
    readonly hit: readonly {
        readonly host: HostState;
        readonly addedMs: number;
    }[];
    readonly fine: readonly HostState[];
    readonly addedMs: number;
    readonly startMs: number;
}

/** The hosts whose latest `count` answers were nearly all later than usual, if they make a route. */
export function findShift(stream: Stream, count: number): Shift | null {
    const leastMs = Math.max(SHIFT.ms, SHIFT.spreads * stream.spreadMs);
    const seen = stream.hosts.flatMap((host) => {
        const excessesMs = host.readings
            .slice(-2 * count)
            .flatMap(({ rating, excessMs }) =>
                rating === "on-time" ||
                rating === "late" ||
                rating === "reconnected"
                    ? excessMs
                    : [],
            )
            .slice(-count);
        return excessesMs.length < count || host.learner.doubtful
            ? []
            : {
                  host,
                  addedMs: median(excessesMs) ?? 0,
                  leastMs: quantile(excessesMs, 1 / count) ?? 0,
              };
    });
    const shifted = seen
        .filter((one) => one.leastMs >= leastMs)
        .map((one) => {
            const { readings } = one.host;
            const before = readings.findLastIndex(
                (reading) =>
                    isAnswered(reading) && reading.excessMs < one.leastMs / 2,
            );
            return {
                ...one,
                startMs: sentMsOf(readings[before + 1] ?? readings.at(-1)),
            };
        });
    const startMs = median(shifted.map((one) => one.startMs)) ?? 0;
    const together = shifted.filter(
        (one) =>
            Math.abs(one.startMs - startMs) <=
            TOGETHER_MS + 2 * stream.intervalMs,
    );
    const addedMs = median(together.map((one) => one.addedMs)) ?? 0;
    const fine = seen
        .filter((one) => one.addedMs < SHIFT.fineShare * addedMs)
        .map(({ host }) => host);
    if (
        !isRouteSplit(
            together.map(({ host }) => host),
            fine.length,
            stream,
        )
    )
        return null;
    // Noise keeps some that have moved as far from showing it in every answer.
    const hit = seen.filter(
        (one) =>
            together.some(({ host }) => host === one.host) ||
            (one.addedMs > addedMs / 2 && one.addedMs < 2 * addedMs),
    );
    return {
        hit,
        fine,
        addedMs,
        startMs: Math.min(...together.map((one) => one.startMs)),
    };
}

/** Makes a little shift that has lasted the new normal, and notes it. */
export function adoptRouteChange(state: AppState, stream: Stream): void {
    const { line, nowMs, intervalMs } = stream;
    if (line.impairment || nowMs - line.routeReviewedMs < FOR_GOOD.reviewMs)
        return;
    line.routeReviewedMs = nowMs;
    const shift = findShift(stream, FOR_GOOD.answers);
    if (
        !shift ||
        shift.addedMs >= LITTLE_SHIFT_MS ||
        nowMs - shift.startMs <
            Math.max(FOR_GOOD.ms, FOR_GOOD.answers * intervalMs)
    )
        return;

    const hit = shift.hit.filter(
        ({ addedMs }) => addedMs < 2 * LITTLE_SHIFT_MS,
    );
    for (const {
        host: { learner },
        addedMs,
    } of hit)
        learner.baseline &&= {
            ...learner.baseline,
            medianMs: learner.baseline.medianMs + addedMs,
        };
    leavePath(
        line,
        hit.map(({ host }) => host),
    );
    const timeMs = Math.round(wallTime(state, shift.startMs));
    const change = {
        id: `route-${timeMs}`,
        startMs: timeMs,
        endMs: timeMs,
        hosts: hit.map(({ host }) => host.target.name),
        addedMs: Math.round(shift.addedMs),
        network: networkOf(state),
    };
    state.routeChanges = [
        ...state.routeChanges.slice(1 - KEPT_CHANGES),
        change,
    ];
}
