import {
    excessMs,
    isBroad,
    isSlowSample,
    spanOf,
    worstStretch,
    type Evidence,
    type HostEvidence,
    type Trouble,
} from "./evidence";
import type { TimedSample } from "../sample";
import { median } from "../statistics";

const SLOW_ROUNDS = 12;
const SLOW_SHARE = 0.8;
/** A rise that would not be called slow, but shows that a host shares the fault. */
const RAISED_MS = 30;

/** The hosts that are slow over their last `rounds`, and those that are at least raised. */
export function slowHosts(
    { hosts, pace }: Evidence,
    rounds: number,
    share: number,
): { slow: HostEvidence[]; raised: HostEvidence[]; judged: number } {
    const found = {
        slow: [] as HostEvidence[],
        raised: [] as HostEvidence[],
        judged: 0,
    };
    for (const host of hosts) {
        const { baseline } = host;
        if (!baseline || host.marginal) continue;
        found.judged++;
        const recent = host.samples.slice(-rounds * pace);
        const raisedMs =
            baseline.medianMs + Math.max(RAISED_MS, 2 * baseline.spreadMs);
        let [slow, raised, timeouts] = [0, 0, 0];
        for (const sample of recent) {
            if (isSlowSample(sample, baseline)) slow++;
            if (sample.status === "ok" && sample.latencyMs > raisedMs) raised++;
            if (sample.status === "timeout") timeouts++;
        }
        // Among slow replies, a timeout is one that was slower still.
        const sustained = (count: number): boolean =>
            count > timeouts && count + timeouts >= share * rounds * pace;
        if (sustained(slow)) found.slow.push(host);
        if (sustained(raised)) found.raised.push(host);
    }
    return found;
}

export function slowTrouble(
    hosts: readonly HostEvidence[],
    intervalMs: number,
): Trouble {
    const marks = hosts.flatMap(({ samples, baseline }) =>
        samples.map((sample) => ({
            timeMs: sample.timeMs,
            bad:
                sample.status === "timeout" ||
                (!!baseline && isSlowSample(sample, baseline)),
        })),
    );
    const span = spanOf(worstStretch(marks, 0.3), intervalMs);
    const during = ({ timeMs }: TimedSample): boolean =>
        timeMs >= span.sinceMs && timeMs < span.untilMs;
    const excessesMs = hosts.flatMap(
        ({ samples, baseline }) =>
            (baseline && excessMs(samples.filter(during), baseline)) ?? [],
    );
    return { symptom: "slow", hosts, ...span, size: median(excessesMs) ?? 0 };
}

export function findSlow(evidence: Evidence, wasSlow: boolean): Trouble | null {
    const { slow, raised, judged } = slowHosts(
        evidence,
        SLOW_ROUNDS,
        wasSlow ? SLOW_SHARE - 0.1 : SLOW_SHARE,
    );
    const broad =
        isBroad(raised.length, judged) &&
        slow.length >= Math.max(2, judged / 4);
    return broad ? slowTrouble(slow, evidence.intervalMs) : null;
}
