import { median, surprise } from "../../model/figures/statistics";
import { mostOf, quantileOf, sumOf } from "../figures";
import type { HostState, SettledStream, Stream } from "../types";
import { slowMarginMs } from "./baseline";
import { LOSS_BURST_PROBES } from "./bursts";
import { blurs, isBehind, isHeldOff, isJudged, sentBetween } from "./reading";

/** Even a good server is slow to answer about this often. */
const USUAL_LATE_SHARE = 0.01;
/** The proof that it takes to leave a host out; see surprise(). That accuses nobody, so it is little. */
const ERRATIC_SURPRISE = 4;
/** On a noisy line, only a delay of this many spreads counts against a host. */
const ERRATIC_SPREADS = 10;
/** The hosts are compared with the worst that is left once one in this many is taken to be erratic. */
const ERRATIC_ONE_IN = 3;
const COMMON_RANK = (ERRATIC_ONE_IN - 1) / ERRATIC_ONE_IN;
/** With enough hosts to compare, one may be late this much more often than that one. */
const HABIT = { leastHosts: 10, factor: 1.2, share: 0.03 };

type Hosts = readonly HostState[];
type LateCount = Readonly<{ host: HostState; behind: number; judged: number }>;

/** The line treats all hosts alike, so one that is late far more often than the rest is left out. */
export function sharedPathOf(stream: SettledStream): SettledStream {
    const { line, horizonMs, spreadMs } = stream;
    const over = line.faults.filter(({ fault, open }) => !open && blurs(fault));
    const calmMs = mostOf(over, ({ fault }) => fault.endMs);
    // Hosts that are held off are never late, and would make the rest seem erratic. A drop holds off all.
    const afterDrop = line.drops.length > 0;
    const heard = stream.hosts.filter((one) => afterDrop || !isHeldOff(one));
    let hosts = soundHosts(punctualHosts(heard), -Infinity, spreadMs);
    // An impairment hides the erratic, so the time since the last one is judged apart.
    if (calmMs > (stream.readings[0]?.sentMs ?? Infinity))
        hosts = soundHosts(hosts, calmMs, spreadMs);
    const sound = new Set(hosts);
    const readings = stream.readings.filter(
        (one) => one.sentMs < horizonMs && isJudged(one) && sound.has(one.host),
    );
    const stepMs = stream.intervalMs / Math.max(1, hosts.length);
    return { ...stream, hosts, readings, stepMs };
}

/** Five minutes are too few to tell a mildly erratic host from a noisy line. Its long record is not. */
function punctualHosts(hosts: Hosts): Hosts {
    if (hosts.length < HABIT.leastHosts) return hosts;
    const common = quantileOf(hosts, COMMON_RANK, ({ lateShare }) => lateShare);
    const most = HABIT.factor * common + HABIT.share;
    return hosts.filter(({ lateShare }) => lateShare <= most);
}

function soundHosts(hosts: Hosts, fromMs: number, spreadMs: number): Hosts {
    const counts = hosts.map((host) => {
        let [behind, judged] = [0, 0];
        for (const one of sentBetween(host.readings, fromMs)) {
            if (!isJudged(one) || one.burstSize > LOSS_BURST_PROBES) continue;
            judged++;
            if (isBehind(one) && one.excessMs > ERRATIC_SPREADS * spreadMs)
                behind++;
        }
        return { host, behind, judged };
    });
    // The worst can hide the merely erratic, so it takes a second look.
    return withoutErratic(withoutErratic(counts))
        .map(({ host }) => host)
        .filter(({ readings }) => readings.some(isJudged));
}

function withoutErratic(counts: readonly LateCount[]): LateCount[] {
    // The worst third count as no worse than the rest, or they would excuse themselves.
    const shareOf = (one: LateCount): number => one.behind / (one.judged || 1);
    const cap = quantileOf(counts, COMMON_RANK, shareOf);
    const capped = sumOf(counts, (one) => Math.min(shareOf(one), cap));
    const usual = capped / counts.length + USUAL_LATE_SHARE;
    return counts.filter(
        ({ behind, judged }) =>
            surprise(behind, judged, usual) < ERRATIC_SURPRISE,
    );
}

/** How far above their baselines the hosts must stay for the line to count as slow. */
export const lineMarginMs = ({ hosts }: Stream): number =>
    median(
        hosts.flatMap(({ baseline }) =>
            baseline ? slowMarginMs(baseline) : [],
        ),
    ) ?? Infinity;
