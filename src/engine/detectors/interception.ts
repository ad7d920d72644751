// A proxy or a filter answers in the hosts' place. Nothing can reach a far host sooner than light does.
import { median } from "../../model/figures/statistics";
import { answeredInPlaceOf } from "../stream/distances";
import { isAnswered, sentMsOf } from "../stream/reading";
import { commonStartMs } from "../stream/stream";
import type { Stream } from "../types";
import { type Detector, outageOf } from "./detector";

/** The quickest of this many answers counts, since a proxy has slow moments too. */
const LATEST_PROBES = 3;

export const detectInterception: Detector<Stream> = (stream, { held }) => {
    const { hosts, nowMs, intervalMs } = stream;
    const seen = hosts.flatMap((host) => {
        const { baseline, formerMs } = host.learner;
        const timesMs = host.readings
            .slice(-LATEST_PROBES)
            .filter(isAnswered)
            .map(({ probe }) => probe.elapsedMs);
        return baseline && timesMs.length > 0
            ? {
                  host,
                  // When a slowdown ends, the baselines fall one by one, and would seem far apart meanwhile.
                  usualMs: Math.max(baseline.medianMs, ...formerMs),
                  latestMs: Math.min(...timesMs),
              }
            : [];
    });
    const farther =
        seen.length * 2 > hosts.length
            ? answeredInPlaceOf(seen, stream.allHosts)
            : null;
    if (!farther) return null;

    const startsMs = farther.map(({ host: { readings }, usualMs }) =>
        sentMsOf(
            readings[
                readings.findLastIndex(
                    (reading) =>
                        isAnswered(reading) &&
                        reading.probe.elapsedMs > usualMs / 2,
                ) + 1
            ] ?? readings.at(-1),
        ),
    );
    return {
        ...outageOf(
            hosts,
            held?.startMs ?? commonStartMs(startsMs, intervalMs),
            nowMs,
        ),
        kind: "interception",
        outage: true,
        cause: "connection",
        finding: "intercepted",
        evidence: {
            answerMs: median(seen.map(({ latestMs }) => latestMs)) ?? 0,
        },
    };
};
