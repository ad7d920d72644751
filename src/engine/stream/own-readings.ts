// What the probes say of single hosts, once the line's share is taken out.
import { countOf } from "../figures";
import type { Reading, SettledStream, Suspect } from "../types";
import {
    indexAt,
    isAlive,
    isAnswered,
    isBehind,
    isUnanswered,
    sentMsOf,
} from "./reading";

/** A host's trouble is over unless two of this many probes were bad. */
const RECENT_PROBES = 10;
/** No queue holds a probe for this long. */
const OWN_MS = 6000;
/** The line's own failures are read from this many probes of each of its better hosts. */
const BACKGROUND = { probes: 30, betterShare: 0.75 };

const isBad = ({ rating }: Reading): boolean => rating !== "on-time";

const isBadLately = (readings: readonly Reading[]): boolean =>
    countOf(readings.slice(-RECENT_PROBES), isBad) >= 2;

export function suspectsIn(stream: SettledStream): Suspect[] {
    if (stream.noneReached) return [];
    const { hosts } = stream;
    // The last host that answers has nothing to be compared with.
    const alone = hosts.length > 1 && countOf(hosts, isAlive) === 1;
    const found = hosts
        .filter(
            (host) => isBadLately(host.readings) && !(alone && isAlive(host)),
        )
        .map((host) => ({ host, own: ownReadings(host.readings, stream) }))
        .filter(({ own }) => isBadLately(own));
    if (found.length === 0) return [];
    const background = backgroundOf(stream);
    return found.map((suspect) => ({ ...suspect, background }));
}

/** The probes that say something about their host: not those that the line held up. */
function ownReadings(
    readings: readonly Reading[],
    { horizonMs, hosts }: SettledStream,
): Reading[] {
    const untilMs = hosts.length > 1 ? horizonMs : Infinity;
    const isOwn = ({ burstSize, outcome, excessMs }: Reading): boolean =>
        burstSize === 0 || outcome === "abandoned" || excessMs > OWN_MS;
    return readings.filter((one) =>
        isBehind(one)
            ? isOwn(one) && one.sentMs < untilMs
            : one.rating === "on-time" || one.rating === "refused",
    );
}

function backgroundOf(stream: SettledStream): Suspect["background"] {
    const byHost = stream.hosts
        .map(({ readings }) =>
            ownReadings(readings.slice(-BACKGROUND.probes), stream),
        )
        .filter((own) => !own.slice(-2).every(isUnanswered))
        .map((own) => ({ own, bad: countOf(own, isBad) }))
        .sort((a, b) => a.bad - b.bad);
    const count = Math.max(1, BACKGROUND.betterShare * byHost.length);
    const better = byHost.slice(0, count).flatMap(({ own }) => own);
    return {
        unanswered: countOf(better, isUnanswered) / (better.length + 1),
        late: countOf(better, isBehind) / (better.length + 1),
    };
}

/** A run of failures that is longer by both measures is that host being down, which is another fault. */
const LONGEST_RUN = { probes: 3, ms: 6500 };

/** The readings from about `fromMs` on, less the failures that no answer has followed soon. */
export function withoutLongRuns(all: Reading[], fromMs: number): Reading[] {
    const [kept, run]: [Reading[], Reading[]] = [[], []];
    const first = Math.max(0, indexAt(all, fromMs) - LONGEST_RUN.probes);
    for (const one of all.slice(first)) {
        run.push(one);
        if (!isAnswered(one)) continue;
        const quick = one.sentMs - sentMsOf(run[0]) < LONGEST_RUN.ms;
        const short = quick || run.length <= LONGEST_RUN.probes + 1;
        kept.push(...(short ? run : [one]));
        run.length = 0;
    }
    return kept;
}
