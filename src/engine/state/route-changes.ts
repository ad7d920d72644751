import { leavePath } from "../stream/line-state";
import { openImpairments } from "../stream/reading";
import { findShift, hostsOf, LITTLE_SHIFT_MS } from "../stream/route";
import type { RatedStream } from "../types";
import { type AppState, networkOf, wallTime } from "./app-state";

/** After this long, and with this many answers from each host, a little one is taken to be for good. */
const FOR_GOOD = { ms: 180_000, answers: 20, reviewMs: 15_000 };
const KEPT_CHANGES = 20;

/** Makes a little shift that has lasted the new normal, and notes it. */
export function adoptRouteChange(state: AppState, stream: RatedStream): void {
    const { line, nowMs, intervalMs } = stream;
    const due = nowMs - line.routeReviewedMs >= FOR_GOOD.reviewMs;
    if (!due || openImpairments(line).length > 0) return;
    line.routeReviewedMs = nowMs;
    const shift = findShift(stream, FOR_GOOD.answers);
    if (!shift || shift.addedMs >= LITTLE_SHIFT_MS) return;
    const forGoodMs = Math.max(FOR_GOOD.ms, FOR_GOOD.answers * intervalMs);
    if (nowMs - shift.startMs < forGoodMs) return;

    const hit = shift.hit.filter(
        ({ addedMs }) => addedMs < 2 * LITTLE_SHIFT_MS,
    );
    for (const { host, addedMs } of hit)
        host.baseline &&= {
            ...host.baseline,
            medianMs: host.baseline.medianMs + addedMs,
        };
    leavePath(line, hostsOf(hit));
    const timeMs = Math.round(wallTime(state, shift.startMs));
    const change = {
        id: `route-${timeMs}`,
        startMs: timeMs,
        endMs: timeMs,
        hosts: hit.map(({ host }) => host.target.name),
        addedMs: Math.round(shift.addedMs),
        network: networkOf(state),
    };
    state.routeChanges = [...state.routeChanges, change].slice(-KEPT_CHANGES);
}
