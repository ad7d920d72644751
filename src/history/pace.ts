/** Work goes on for this long at a time, and then rests this many times as long. */
const SLICE_MS = 6;
const REST = 2;

/** Returns a function to await between steps of long work, which leaves the processor to the probes. */
export function createPace(): () => Promise<void> | undefined {
    let sinceMs = performance.now();
    return () => {
        const workedMs = performance.now() - sinceMs;
        if (workedMs < SLICE_MS) return;
        return new Promise((resolve) =>
            setTimeout(
                () => {
                    sinceMs = performance.now();
                    resolve();
                },
                REST * Math.min(workedMs, 100),
            ),
        );
    };
}
