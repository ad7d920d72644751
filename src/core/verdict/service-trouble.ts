// Trouble that a few hosts have while the others are well.

import {
    isBroad,
    spanOf,
    streakStartMs,
    type Evidence,
    type HostEvidence,
    type Trouble,
} from "../line/evidence";
import { failed } from "../sample";
import { slowHosts, slowTrouble } from "../line/slowness";

export interface ServiceTrouble extends Trouble {
    readonly host: HostEvidence;
    /** Too unlikely to be chance, given how often the other hosts fail. */
    readonly certain: boolean;
}

const DOWN_STREAK = 3;
/** While this share of other probes fails, a short streak is part of that. */
const NOISY_SHARE = 0.12;
const NOISY_DOWN_STREAK = 7;
const FALSE_INCIDENTS_PER_DAY = 0.05;
const LOSSY_FAILURES = 5;
const LOSSY_RUNS = 2;
const SLOW_ROUNDS = 13;

export function findServiceTrouble(evidence: Evidence): ServiceTrouble[] {
    const { hosts, intervalMs, noneReached } = evidence;
    if (noneReached) return [];
    const { slow, raised, judged } = slowHosts(evidence, SLOW_ROUNDS, 0.9);
    return hosts.flatMap((host): ServiceTrouble | [] => {
        const lossy =
            host.streak < NOISY_DOWN_STREAK ? findLoss(host, evidence) : null;
        const failing = lossy ?? findDown(host, evidence);
        if (failing) return slowedPastTimeout(host, evidence) ? [] : failing;
        if (!slow.includes(host) || isBroad(raised.length, judged)) return [];
        return { ...slowTrouble([host], intervalMs), host, certain: true };
    });
}

/** When all hosts slow down, the farthest time out first, through no fault of theirs. */
function slowedPastTimeout(host: HostEvidence, evidence: Evidence): boolean {
    if (
        host.streak === host.samples.length ||
        host.samples.some(({ status }) => status === "error")
    )
        return false;
    const { raised, judged } = slowHosts(evidence, DOWN_STREAK, 0.6);
    const silent = evidence.hosts.filter(
        ({ streak, marginal }) => streak >= DOWN_STREAK && !marginal,
    );
    return raised.length > 0 && isBroad(raised.length + silent.length, judged);
}

/** Failures and samples of the other hosts that are not down, over the last `rounds`. */
function background(
    host: HostEvidence,
    { hosts }: Evidence,
    rounds: number,
): [number, number] {
    const samples = hosts
        .filter(
            (other) =>
                other !== host && !other.marginal && other.streak < DOWN_STREAK,
        )
        .flatMap((other) => other.samples.slice(-rounds));
    return [samples.filter(failed).length, samples.length];
}

/** Whether a pattern with this chance, per host and round, would hardly ever come up. */
function isRare(chance: number, { hosts, intervalMs }: Evidence): boolean {
    return (
        (chance * hosts.length * 86_400_000) / intervalMs <
        FALSE_INCIDENTS_PER_DAY
    );
}

function findDown(
    host: HostEvidence,
    evidence: Evidence,
): ServiceTrouble | null {
    const { streak, marginal, samples } = host;
    const { timeMs, intervalMs } = evidence;
    if (
        streak < DOWN_STREAK ||
        (marginal && samples.at(-1)?.status === "timeout")
    )
        return null;
    const [recentFailures, recentTotal] = background(
        host,
        evidence,
        DOWN_STREAK,
    );
    const noisy = recentFailures > Math.max(1, NOISY_SHARE * recentTotal);
    if (noisy && streak < NOISY_DOWN_STREAK) return null;

    const [failures, total] = background(host, evidence, Infinity);
    const share = Math.max(
        (failures + 1) / (total + 20),
        recentFailures / (recentTotal + 20),
    );
    const certain =
        isRare(share ** streak, evidence) || streak >= 2 * NOISY_DOWN_STREAK;
    return {
        symptom: "down",
        host,
        hosts: [host],
        sinceMs: streakStartMs(host),
        untilMs: timeMs + intervalMs,
        size: 1,
        certain,
    };
}

function findLoss(
    host: HostEvidence,
    evidence: Evidence,
): ServiceTrouble | null {
    const { samples, marginal } = host;
    const { pace, intervalMs } = evidence;
    const failures = samples.filter(failed);
    if (
        marginal ||
        failures.length < LOSSY_FAILURES * pace ||
        !samples.slice(-4 * pace).some(failed)
    )
        return null;
    const runs = samples.filter(
        (sample, index) =>
            failed(sample) && samples[index - 1]?.status === "ok",
    ).length;
    const [otherFailures, otherTotal] = background(host, evidence, Infinity);
    const size = failures.length / samples.length;
    if (runs < LOSSY_RUNS || otherFailures > 1 + (size / 10) * otherTotal)
        return null;
    // The binomial chance that the others' rate would give this many failures.
    const share = (otherFailures + 1) / (otherTotal + 20);
    const chance = failures.reduce(
        (product, _, index) =>
            (product * share * (samples.length - index)) / (index + 1),
        1,
    );
    return {
        symptom: "lossy",
        host,
        hosts: [host],
        ...spanOf(failures, intervalMs),
        size,
        certain: isRare(chance, evidence),
    };
}
