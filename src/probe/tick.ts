import type { Timing } from "../core/config";
import type { Sample } from "../core/sample";
import { sleep } from "./deadline";
import type { HostProber, ProbeIo } from "./host-prober";
import { LATE_MS } from "./stall-watch";

/** A request costs the browser milliseconds of CPU time, so closer starts would queue. */
const MIN_STEP_MS = 10;

/**
 * The part of the interval that the timeout leaves free. Of a long interval only
 * the start is used, so that a round still describes one moment. A long list
 * takes up to all of it, and its rounds overlap.
 */
function spreadMs(
    { intervalMs, timeoutMs }: Timing,
    hostCount: number,
): number {
    const freeMs = Math.min(
        intervalMs - timeoutMs,
        Math.max(2000, 50 * hostCount),
    );
    return Math.min(intervalMs, Math.max(freeMs, MIN_STEP_MS * hostCount));
}

/** Gathers the round that is due at `dueMs` on the monotonic clock. */
export async function tick(
    probers: readonly HostProber[],
    timing: Timing,
    dueMs: number,
    { clock, watch }: ProbeIo,
    signal: AbortSignal,
): Promise<Map<string, Sample>> {
    const stepMs = spreadMs(timing, probers.length) / probers.length;
    const sleeps = watch.sleeps();
    const samples = new Map<string, Sample>();
    await Promise.all(
        probers.map(async (prober, index) => {
            const startMs = dueMs + index * stepMs;
            await sleep(startMs - clock.monotonicMs());
            // Probes that missed their turn would all leave at once, and queue.
            const late = clock.monotonicMs() - startMs > LATE_MS;
            if (late || signal.aborted || watch.sleeps() !== sleeps) return;
            const sample = await prober.sample(timing.timeoutMs);
            if (sample) samples.set(prober.target.id, sample);
        }),
    );
    return samples;
}
