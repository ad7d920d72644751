import { sum } from "../core/statistics";
import type { Series } from "../core/target";
import type { HistoryReader } from "./history-reader";
import {
    packSlices,
    type RangeData,
    type SeriesData,
    type Slicer,
} from "./range-data";
import {
    BUCKET_MS,
    DAY_MS,
    floorTo,
    HOUR_MS,
    type Block,
    type Digest,
} from "./records";
import { SampleSlicer } from "./sample-slicer";
import { SummarySlicer } from "./summary-slicer";
import type { Range } from "./source";

export interface Query extends Range {
    /** At most about this many slices per host. */
    readonly columns: number;
    /** Absent for every host. */
    readonly ids?: readonly string[];
}

/** Past either limit, reading every sample would take too long. */
const MAX_EXACT_MS = DAY_MS + HOUR_MS;
const MAX_EXACT_SAMPLES = 2_500_000;

export async function queryRange(
    reader: HistoryReader,
    query: Query,
): Promise<RangeData> {
    const { toMs, columns } = query;
    const exact = await canBeExact(reader, query);
    const range = {
        fromMs: exact ? query.fromMs : floorTo(query.fromMs, BUCKET_MS),
        toMs,
    };
    const grainMs = exact ? 1 : BUCKET_MS;
    const stepMs =
        Math.ceil((toMs - query.fromMs) / columns / grainMs) * grainMs;
    // By bucket, so that time recorded twice under a clock set back counts once.
    const measured = new Map<number, number>();
    const measure = (bucketMs: number, durationMs: number): void =>
        void measured.set(
            bucketMs,
            Math.min(BUCKET_MS, (measured.get(bucketMs) ?? 0) + durationMs),
        );
    const inRange = (timeMs: number): boolean =>
        timeMs >= range.fromMs && timeMs < toMs;

    const hosts = exact
        ? await sliceHosts(
              reader.chunks(range),
              query.ids,
              () => new SampleSlicer(range, stepMs),
              (chunk) => {
                  const rounds = chunk.offsetsMs.filter((offsetMs) =>
                      inRange(chunk.startMs + offsetMs),
                  ).length;
                  measure(
                      floorTo(chunk.startMs, BUCKET_MS),
                      rounds * chunk.intervalMs,
                  );
              },
          )
        : await sliceHosts(
              reader.digests(range),
              query.ids,
              () => new SummarySlicer(range, stepMs),
              (digest) =>
                  digest.rounds.forEach((rounds, bucket) => {
                      const bucketMs = digest.startMs + bucket * BUCKET_MS;
                      if (inRange(bucketMs))
                          measure(bucketMs, rounds * digest.intervalMs);
                  }),
          );
    const measuredMs = Math.min(
        sum([...measured.values()]),
        toMs - range.fromMs,
    );
    return {
        fromMs: query.fromMs,
        toMs,
        approximate: !exact,
        stepMs,
        measuredMs,
        hosts,
        warning: reader.warning,
    };
}

/** Whether every sample of the range is still stored, and they are few enough. */
async function canBeExact(
    reader: HistoryReader,
    query: Query,
): Promise<boolean> {
    if (query.toMs - query.fromMs > MAX_EXACT_MS) return false;
    const digests: Digest[] = [];
    for await (const batch of reader.digests(query)) digests.push(...batch);
    const samplesFromMs = floorTo(await reader.firstMs("chunks"), BUCKET_MS);
    let samples = 0;
    for (const { startMs, rounds, series } of digests) {
        for (const [bucket, count] of rounds.entries()) {
            const bucketMs = startMs + bucket * BUCKET_MS;
            if (
                count === 0 ||
                bucketMs + BUCKET_MS <= query.fromMs ||
                bucketMs >= query.toMs
            )
                continue;
            if (bucketMs < samplesFromMs) return false;
            samples += count * (query.ids ?? series).length;
        }
    }
    return samples <= MAX_EXACT_SAMPLES;
}

export async function sliceHosts<B extends Block>(
    batches: AsyncIterable<B[]> | Iterable<B[]>,
    ids: readonly string[] | undefined,
    createSlicer: () => Slicer<B>,
    onBlock?: (block: B) => void,
): Promise<SeriesData[]> {
    const hosts = new Map<string, { series: Series; slicer: Slicer<B> }>();
    for await (const batch of batches) {
        for (const block of batch) {
            onBlock?.(block);
            block.series.forEach((series, index) => {
                if (ids && !ids.includes(series.id)) return;
                // A host goes by its latest name.
                const slicer = hosts.get(series.id)?.slicer ?? createSlicer();
                hosts.set(series.id, { series, slicer });
                slicer.add(block, index);
            });
        }
    }
    return [...hosts.values()].flatMap(({ series, slicer }) => {
        const { summary, slices } = slicer.finish();
        return summary.count > 0
            ? { series, summary, slices: packSlices(slices) }
            : [];
    });
}
