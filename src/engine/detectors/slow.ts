// Answers keep arriving, and all are later.
import { median, sum } from "../../model/figures/statistics";
import { lengthMs } from "../../model/span";
import { slowMarginMs } from "../stream/baseline";
import { extentOf, HOLD } from "../stream/bursts";
import { isLate, medianExcessMs, sentBetween } from "../stream/reading";
import { heldAs, slownessIn, type Detector } from "./detector";

/** Longer than a page load or a short upload fills a line for. Where probes are few, it takes this many. */
const WINDOW = { ms: 20_000, probes: 12 };
/** Of the answers. Hosts with a wide spread need not all count as late. */
const LATE_SHARE = 0.75;
/** Of the time. With more pauses, the line is unsteady instead. */
const BURST_SHARE = 0.7;

export const detectSlow: Detector = (stream) => {
    const { path, answers, bursts } = stream;
    const fromMs =
        path.horizonMs - Math.max(WINDOW.ms, WINDOW.probes * path.stepMs);
    const recent = sentBetween(answers, fromMs);
    const late = recent.filter(isLate);
    const lasting = bursts.filter(({ endMs }) => endMs > fromMs);
    const marginMs = median(
        path.hosts.flatMap(({ learner: { baseline } }) =>
            baseline ? slowMarginMs(baseline) : [],
        ),
    );
    const hold = heldAs("slow", stream) ? HOLD : 1;
    const slow =
        sum(lasting.map(lengthMs)) >=
            BURST_SHARE * hold * (path.horizonMs - fromMs) &&
        late.length >= LATE_SHARE * hold * recent.length &&
        medianExcessMs(late) >= (marginMs ?? Infinity) * hold;
    const extent = slow && extentOf(lasting, path);
    return extent ? { faults: [{ ...extent, ...slownessIn(stream) }] } : null;
};
