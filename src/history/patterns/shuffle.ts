/** Numbers between 0 and 1, in a fixed sequence, so that the same history always gives the same answer. */
export function shuffleSource(): () => number {
    let seed = 1;
    return () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
}
