const same = (a: unknown, b: unknown): boolean =>
    JSON.stringify(a) === JSON.stringify(b);

/**
 * Applies to `current` what a form has changed since it `showed` its values, so that
 * whatever another tab has saved meanwhile stays. Lists change item by item.
 */
export function mergeChanges<T extends object>(
    current: T,
    showed: Partial<T>,
    entered: Partial<T>,
): T {
    const merged = { ...current };
    for (const key of Object.keys({ ...showed, ...entered }) as (keyof T)[]) {
        const [now, before, after] = [current[key], showed[key], entered[key]];
        if (same(before, after)) continue;
        const lists =
            Array.isArray(now) && Array.isArray(before) && Array.isArray(after);
        Object.assign(merged, {
            [key]: lists ? mergeLists(now, before, after) : after,
        });
    }
    return merged;
}

function mergeLists(
    now: unknown[],
    before: unknown[],
    after: unknown[],
): unknown[] {
    const has = (list: unknown[], item: unknown): boolean =>
        list.some((other) => same(other, item));
    return [
        ...now.filter((item) => has(after, item) || !has(before, item)),
        ...after.filter((item) => !has(before, item) && !has(now, item)),
    ];
}
