/** A seeded source of numbers in [0, 1): a counter put through an integer hash. */
export function seededRandom(seed) {
    let counter = Math.imul(seed + 1, 0x2c9277b5);
    const next = () => {
        counter = (counter + 0x9e3779b9) | 0;
        let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
        bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
        return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
    };
    next.between = (low, high) => low + next() * (high - low);
    next.pick = (items) => items[Math.floor(next() * items.length)];
    /** Mostly small, now and then several times the mean, as queueing delay is. */
    next.exponential = (mean) => -mean * Math.log(1 - next());
    return next;
}
