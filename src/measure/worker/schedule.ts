// When probes start. Together they cover the whole interval, evenly.
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Each round turns by this share of the interval, give or take the wobble. */
const TURN = 0.17;
const WOBBLE = 0.07;
const ROUTER_PROBES_PER_S = 4;

const fraction = (value: number): number => value - Math.floor(value);

/**
 * The order of the starts. It parts neighbours in the list, which often share an
 * operator, so that their common trouble does not look like a burst on the line.
 */
export function interleave<T>(items: readonly T[]): T[] {
    return items
        .map((item, index) => ({ item, key: fraction(index * GOLDEN) }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item);
}

/**
 * Where in its round a probe starts, as a share of the interval. The order turns
 * unevenly, so nothing periodic keeps hitting the same hosts. A host's probes
 * stay between 0.76 and 1.9 intervals apart.
 */
export function startShare(
    place: number,
    count: number,
    round: number,
): number {
    const wobble = fraction((round % 10_000) ** 2 * GOLDEN);
    return fraction(place / count - TURN * round - WOBBLE * wobble);
}

/** The time between the router's extra probes, leaving room for its ordinary ones. */
export function quickRouterStepMs(intervalMs: number): number {
    const ordinary = Math.ceil(1000 / ((1 - TURN - WOBBLE) * intervalMs));
    return Math.ceil(1020 / (ROUTER_PROBES_PER_S - ordinary));
}
