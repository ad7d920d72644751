// The gateway and the modem show how far along the path a fault begins.
import { excessMs, type Trouble } from "../line/evidence";
import { samplesSince, type HostState } from "../host-state";
import { failed, type TimedSample } from "../sample";

export type Testimony =
    | "fine"
    | "suffering"
    /** More samples may settle it. */
    | "unsure"
    /** There is no such witness, or it cannot speak to this fault. */
    | "absent";

const BEFORE_ROUNDS = 6;
const NORMAL_LOSS = 0.01;
/** It takes odds of 20 to 1 to blame a witness, or to clear it. */
const DECISIVE = Math.log(20);

/** Whether the host was answering just before trouble that began at `sinceMs`. */
export function wasAnswering(
    host: HostState,
    sinceMs: number,
    intervalMs: number,
): boolean {
    // The fault may have caught the witness a round before the hosts.
    const cutMs = sinceMs - 1.5 * intervalMs;
    const samples = samplesSince(
        host,
        cutMs - Math.max(30_000, BEFORE_ROUNDS * intervalMs),
    );
    const before = samples
        .filter(({ timeMs }) => timeMs < cutMs)
        .slice(-BEFORE_ROUNDS);
    // A page opened during the fault knows no "before", but an answer since is proof enough.
    if (before.length === 0) return !samples.every(failed);
    return (
        !before.slice(-2).every(failed) &&
        before.filter(failed).length * 2 <= before.length
    );
}

export function testify(
    host: HostState | undefined,
    trouble: Trouble,
    sinceMs: number,
    intervalMs: number,
): Testimony {
    if (!host) return "absent";
    const samples = samplesSince(host, sinceMs).filter(
        ({ timeMs }) => timeMs < trouble.untilMs,
    );
    if (samples.length === 0) return "unsure";
    if (trouble.symptom === "down") return onOutage(samples.slice(-3));
    // Traffic is passing through it, so only its own web page has stopped.
    const lately = samples.slice(-Math.max(8, 16_000 / intervalMs));
    if (lately.length >= 8 && lately.every(failed)) return "absent";
    return trouble.symptom === "lossy"
        ? onLoss(samples, trouble.size)
        : onSlowness(host, lately, trouble.size);
}

function onOutage(latest: readonly TimedSample[]): Testimony {
    const failures = latest.filter(failed).length;
    if (failures * 2 === latest.length) return "unsure";
    return failures * 2 > latest.length ? "suffering" : "fine";
}

/** Which explains its failures better: the hosts' loss, or that of a sound link? */
function onLoss(samples: readonly TimedSample[], hostsLoss: number): Testimony {
    const loss = Math.min(hostsLoss, 0.6);
    const failures = samples.filter(failed).length;
    const ratio =
        failures * Math.log(loss / NORMAL_LOSS) +
        (samples.length - failures) * Math.log((1 - loss) / (1 - NORMAL_LOSS));
    if (ratio > DECISIVE) return "suffering";
    return ratio < -DECISIVE ? "fine" : "unsure";
}

function onSlowness(
    { learner: { baseline } }: HostState,
    samples: readonly TimedSample[],
    hostsExcessMs: number,
): Testimony {
    const ownMs = baseline && excessMs(samples, baseline);
    if (ownMs === null) return "absent";
    return ownMs > 0.4 * hostsExcessMs ? "suffering" : "fine";
}
