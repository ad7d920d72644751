const BIN_MS = 100;

/** Bytes over time, in bins, so that its size does not grow with the rate. */
export class Throughput {
    private readonly bins: number[] = [];

    /** Bytes that crossed evenly between two times, counted from the start of the fill. */
    add(bytes: number, fromMs: number, toMs: number): void {
        const lengthMs = Math.max(toMs - fromMs, 0.01);
        for (const [bin, overlapMs] of overlaps(fromMs, fromMs + lengthMs))
            this.bins[bin] =
                (this.bins[bin] ?? 0) + (bytes * overlapMs) / lengthMs;
    }

    mbps(fromMs: number, toMs: number): number {
        let bytes = 0;
        for (const [bin, overlapMs] of overlaps(fromMs, toMs))
            bytes += ((this.bins[bin] ?? 0) * overlapMs) / BIN_MS;
        return bytes && (8 * bytes) / (1000 * (toMs - fromMs));
    }
}

function* overlaps(
    fromMs: number,
    toMs: number,
): Generator<[bin: number, overlapMs: number]> {
    for (
        let bin = Math.max(0, Math.floor(fromMs / BIN_MS));
        bin * BIN_MS < toMs;
        bin++
    )
        yield [
            bin,
            Math.min(toMs, (bin + 1) * BIN_MS) - Math.max(fromMs, bin * BIN_MS),
        ];
}
