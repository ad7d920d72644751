/** Probes that could have shown a lost packet, and how many did, less those that slow servers explain. */
export interface LossTally {
    readonly trials: number;
    readonly lost: number;
}

/** With fewer, one unlucky probe would move the figure by a third of a point. */
const MIN_TRIALS = 300;

export function addTallies(
    a: LossTally | null | undefined,
    b: LossTally | null | undefined,
): LossTally | null {
    return a && b
        ? { trials: a.trials + b.trials, lost: a.lost + b.lost }
        : (a ?? b ?? null);
}

/** Null where there is too little to go on. */
export function lossPercent(
    tally: LossTally | null | undefined,
): number | null {
    const { trials = 0, lost = 0 } = tally ?? {};
    return trials < MIN_TRIALS
        ? null
        : Math.round(1000 * Math.min(1, Math.max(0, lost / trials))) / 10;
}
