import { failed, type Sample } from "../../model/sample";
import type { HealthLevel } from "../../model/status";
import { countOf } from "../figures";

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

/** One entry for each internet host, which is empty where it was not measured. */
type Samples = readonly (Sample | null | undefined)[];

export function nextHealth(health: Health, samples: Samples): Health {
    if (samples.length === 0) return UNKNOWN_HEALTH;
    // A round that measured under half of the hosts says nothing about them all.
    if (countOf(samples, Boolean) * 2 < samples.length) return health;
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

/** A few hosts that have never answered are left out of the health. Half of them are not. */
export const mostlyUnreached = (samples: Samples): boolean =>
    countOf(samples, isUnreached) * 2 >= samples.length;

const isUnreached = (one: Samples[number]): boolean =>
    one?.status === "unreached";

function isBad(samples: Samples): boolean {
    const counted = mostlyUnreached(samples)
        ? samples
        : samples.filter((sample) => !isUnreached(sample));
    const failures = counted.filter((sample) => sample && failed(sample));
    return failures.length * ONE_IN > counted.length;
}
