// Single connections hang, while others to the same hosts work. Over HTTP/1.1 that costs
// one probe, since the next takes another connection. Over HTTP/2 the host is silent until
// the browser gives the connection up. Each alone looks like another fault, but not both.
import { lengthMs, type Span } from "../../model/span";
import { countOf, leastOf, mostOf } from "../figures";
import { lostIn } from "../stream/loss-trials";
import { isAnswered, isLate, sentBetween } from "../stream/reading";
import { hostsOf, operatorsOf } from "../stream/route";
import type { HostState } from "../types";
import { outageOf, suspicionOf, type Detector } from "./detector";

/** Hangs are counted for this long, which spans two of a filter's rounds. */
const WINDOW_MS = 70_000;
/** A hang is overtaken if the host answers again within the first time. Past the last, new connections fail too. */
const HANG_MS = { overtaken: 7000, long: 11_000, longest: 30_000 };
/** No answer that is merely late takes this long. */
const LOST_MS = 5000;
/** It is over after this long without a hang. */
const QUIET_MS = 50_000;
/** One short cut of a route, or the loss of an IP family, looks the same for about this long. */
const DOUBT_MS = 30_000;
const HOSTS_SHARE = 0.25;
/** Heavy loss stalls connections too, but far more often it only delays a probe. */
const RESENT_PER_HANG = 1.5;

type Hang = Span & Readonly<{ host: HostState; over: boolean }>;

export const detectSomeConnections: Detector = (stream, { held, sinceMs }) => {
    const { hosts, line, nowMs, intervalMs } = stream;
    // Once the check is sure, one host's hang is enough, whatever else it was put down to.
    const sure = line.hung.often && nowMs - line.hung.startMs < QUIET_MS;
    // When all connections die, each host notices at its next turn.
    const metDrop = ({ startMs, endMs }: Hang): boolean =>
        line.drops.some(
            (drop) =>
                drop.startMs <= endMs && startMs <= drop.endMs + 2 * intervalMs,
        );
    const hangsSince = (fromMs: number): Hang[] =>
        hosts
            .flatMap((host) => hangsOf(host, fromMs, nowMs))
            .filter((one) => sure || one.startMs >= sinceMs())
            .filter((one) => lengthMs(one) < HANG_MS.longest);
    const hangs = hangsSince(nowMs - WINDOW_MS).filter(
        (one) => held || sure || !metDrop(one),
    );
    const overtaken = hangs.filter(
        (hang) => hang.over && lengthMs(hang) < HANG_MS.overtaken,
    );
    const long = hangs.filter((hang) => lengthMs(hang) >= HANG_MS.long);
    const hit = [...new Set(hostsOf(hangs))];
    let startMs = held?.startMs ?? leastOf(hangs, (hang) => hang.startMs);
    // After a stop in measuring, the hosts may all have found sound connections.
    if (!held && sure && line.hung.resumed) startMs = line.sinceMs;
    // New connections that hang say the same as overtaken probes.
    const checked = line.hung.startMs > startMs;
    if (!held && !(checked && sure)) {
        const recent = sentBetween(lostIn(stream.trials), nowMs - WINDOW_MS);
        if (countOf(recent, isLate) > RESENT_PER_HANG * hangs.length)
            return null;
        if (!isWidespread(overtaken) && !(checked && isWidespread(hangs)))
            return null;
        if (!isWidespread(long) || hit.length < HOSTS_SHARE * hosts.length)
            return isWidespread(hangs.filter(({ over }) => !over))
                ? suspicionOf(hit)
                : null;
    }
    // It began with the earliest hang that led up to these.
    for (const one of held ? [] : hangsSince(startMs - WINDOW_MS))
        if (!metDrop({ ...one, endMs: one.startMs + intervalMs }))
            startMs = Math.min(startMs, one.startMs);
    const lastMs = mostOf(isWidespread(hangs) ? hangs : [], (one) => one.endMs);
    const endMs = Math.max(held?.endMs ?? 0, line.hung.startMs, lastMs);
    if (nowMs - endMs > QUIET_MS) return null;
    return {
        ...outageOf(hit, startMs, endMs),
        kind: "some-connections",
        finding: "some-connections",
        cause: "connection",
        symptom: "lossy",
        tentative: endMs - startMs < DOUBT_MS,
        evidence: { watched: hosts.length },
    };
};

const isWidespread = (hangs: readonly Hang[]): boolean =>
    operatorsOf(hostsOf(hangs)) >= 2;

/** Each lasts from a probe that was lost, after one that was answered, to the next that is answered. */
function hangsOf(host: HostState, fromMs: number, nowMs: number): Hang[] {
    const readings = sentBetween(host.readings, fromMs);
    return readings.flatMap(({ outcome, sentMs: startMs }, index) => {
        const before = readings[index - 1];
        const overdue = outcome === "waiting" && nowMs - startMs > LOST_MS;
        const lost = overdue || outcome === "abandoned";
        if (!lost || !before || !isAnswered(before)) return [];
        const next = readings.slice(index).find(isAnswered);
        return { host, over: !!next, startMs, endMs: next?.sentMs ?? nowMs };
    });
}
