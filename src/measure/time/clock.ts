export function sleep(durationMs: number): Promise<void> {
    if (durationMs <= 0) return Promise.resolve();
    return new Promise((resolve) => setTimeout(resolve, durationMs));
}

/** The promise's outcome, or `fallback` if it takes longer than `limitMs`. */
export function within<T, F>(
    promise: Promise<T>,
    limitMs: number,
    fallback: F,
): Promise<T | F> {
    return new Promise((resolve, reject) => {
        const timer = setTimeout(() => resolve(fallback), limitMs);
        void promise.then(resolve, reject).finally(() => clearTimeout(timer));
    });
}
