/** Plain data rather than a class, so that it can be posted to another tab. */
export interface RingBuffer<T> {
    readonly capacity: number;
    readonly items: T[];
    oldestIndex: number;
}

export function createRing<T>(capacity: number): RingBuffer<T> {
    return { capacity, items: [], oldestIndex: 0 };
}

export function push<T>(ring: RingBuffer<T>, item: T): void {
    if (ring.items.length < ring.capacity) {
        ring.items.push(item);
    } else {
        ring.items[ring.oldestIndex] = item;
        ring.oldestIndex = (ring.oldestIndex + 1) % ring.capacity;
    }
}

/** The newest items, back to the first that `accept` refuses; oldest first. */
export function newestWhile<T>(
    { items, oldestIndex }: RingBuffer<T>,
    accept: (item: T, age: number) => boolean,
): T[] {
    const taken: T[] = [];
    for (let age = 0; age < items.length; age++) {
        const index = (oldestIndex + items.length - 1 - age) % items.length;
        const item = items[index] as T;
        if (!accept(item, age)) break;
        taken.push(item);
    }
    return taken.reverse();
}

export function newest<T>(ring: RingBuffer<T>, count: number): T[] {
    return newestWhile(ring, (_item, age) => age < count);
}

export function replaceAll<T>(ring: RingBuffer<T>, items: readonly T[]): void {
    ring.items.length = 0;
    ring.oldestIndex = 0;
    for (const item of items) push(ring, item);
}
