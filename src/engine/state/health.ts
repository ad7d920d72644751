import { failed, type Sample } from "../../model/sample";
import type { HealthLevel } from "../../model/status";

export interface Health {
    readonly level: HealthLevel;
    readonly badRounds: number;
    readonly goodRounds: number;
}

export const UNKNOWN_HEALTH: Health = Object.freeze({
    level: "unknown",
    badRounds: 0,
    goodRounds: 0,
});

/** A round is bad if more than one host in this many fails. */
const ONE_IN = 10;
/** One bad round is a hiccup, and the line must prove itself for a little longer than it failed. */
const BAD_ROUNDS_TO_DEGRADE = 2;
const GOOD_ROUNDS_TO_RECOVER = 3;

/** Takes one entry per internet host: undefined where it was not measured. */
export function nextHealth(
    health: Health,
    samples: readonly (Sample | undefined)[],
): Health {
    if (samples.length === 0) return UNKNOWN_HEALTH;
    if (isBlank(samples)) return health;
    if (isBad(samples)) {
        const badRounds = health.badRounds + 1;
        const degraded = badRounds >= BAD_ROUNDS_TO_DEGRADE;
        const level = degraded ? "degraded" : health.level;
        return { level, badRounds, goodRounds: 0 };
    }
    const goodRounds = health.goodRounds + 1;
    const recovering =
        health.level === "degraded" && goodRounds < GOOD_ROUNDS_TO_RECOVER;
    const level = recovering ? "degraded" : "healthy";
    return { level, badRounds: 0, goodRounds };
}

/** While the connection has a verdict, no round counts as good. */
export function degrade({ badRounds }: Health): Health {
    return { level: "degraded", badRounds, goodRounds: 0 };
}

/** A round that measured under half of the hosts says nothing about them all. */
function isBlank(samples: readonly (Sample | undefined)[]): boolean {
    return samples.filter(Boolean).length * 2 < samples.length;
}

/** A few hosts that have never answered are left out of the health. Half of them are not. */
export function mostlyUnreached(
    samples: readonly (Sample | null | undefined)[],
): boolean {
    return (
        samples.filter((sample) => sample?.status === "unreached").length * 2 >=
        samples.length
    );
}

function isBad(samples: readonly (Sample | undefined)[]): boolean {
    const counted = mostlyUnreached(samples)
        ? samples
        : samples.filter((sample) => sample?.status !== "unreached");
    const failures = counted.filter((sample) => sample && failed(sample));
    return failures.length * ONE_IN > counted.length;
}
