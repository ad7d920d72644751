// A whole Status is too large to post every round, so mirrors get what has changed.
import type { Probe } from "../model/measurement";
import type { Round } from "../model/sample";
import type { Status } from "../model/status";

/** A list that loses items at its start and gains them at its end. */
interface Slide<T> {
    readonly from: number;
    readonly kept: number;
    readonly added: readonly T[];
}

export interface StatusChanges {
    readonly parts: Partial<Status>;
    readonly rounds: Slide<Round>;
    readonly probes: Slide<Probe>;
}

export function changesBetween(
    before: Status,
    { rounds, probes, ...after }: Status,
): StatusChanges {
    const changed = Object.entries(after).filter(
        ([key, part]) => part !== before[key as keyof Status],
    );
    return {
        parts: Object.fromEntries(changed),
        rounds: slideBetween(before.rounds, rounds),
        probes: slideBetween(before.probes, probes),
    };
}

export function withChanges(
    before: Status,
    { parts, rounds, probes }: StatusChanges,
): Status {
    return {
        ...before,
        ...parts,
        rounds: slid(before.rounds, rounds),
        probes: slid(before.probes, probes),
    };
}

function slideBetween<T>(before: readonly T[], after: readonly T[]): Slide<T> {
    const from = Math.max(0, before.indexOf(after[0] as T));
    const differs = after.findIndex(
        (item, index) => item !== before[from + index],
    );
    const kept = differs < 0 ? after.length : differs;
    return { from, kept, added: after.slice(kept) };
}

const slid = <T>(list: readonly T[], { from, kept, added }: Slide<T>): T[] =>
    list.slice(from, from + kept).concat(added);
