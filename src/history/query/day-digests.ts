// A month is 720 hourly digests, which take too long to read. So each whole day
// is also kept as one digest of two-hour buckets. These are a cache: a missing
// one is made again from the hours.
import { DAY_MS } from "../../model/span";
import {
    BUCKET_MS,
    BUCKETS,
    encodeSummary,
    figuresAt,
    floorTo,
    packTallies,
    type Digest,
} from "../store/records";
import type { HistoryReader } from "./history-reader";
import { LossSteps } from "./loss-steps";
import { sliceBlocks } from "./slice-blocks";
import type { Range } from "./source";
import { SummarySlicer } from "./summary-slicer";

export const DAY_BUCKET_MS = DAY_MS / BUCKETS;
/** A day can mix intervals, so its "rounds" are measured seconds. */
const SECOND_MS = 1000;

/** Whole days as day digests, and the hours at either end as they are. */
export async function* coarseDigests(
    reader: HistoryReader,
    { fromMs, toMs }: Range,
): AsyncGenerator<Digest[]> {
    // "Everything" starts in 1970.
    const firstMs = Math.min(
        toMs,
        Math.max(fromMs, await reader.firstMs("digests")),
    );
    const firstDayMs = floorTo(firstMs + DAY_MS - 1, DAY_MS);
    const endDayMs = Math.max(
        firstDayMs,
        floorTo(Math.min(toMs, reader.tailFromMs), DAY_MS),
    );
    yield* reader.digests({ fromMs, toMs: Math.min(firstDayMs, toMs) });
    const kept = new Map(
        (await reader.days({ fromMs: firstDayMs, toMs: endDayMs })).map(
            (day) => [day.startMs, day],
        ),
    );
    for (let dayMs = firstDayMs; dayMs < endDayMs; dayMs += DAY_MS) {
        const day = kept.get(dayMs) ?? (await digestDay(reader, dayMs));
        if (day.series.length === 0) continue;
        if (!kept.has(dayMs)) await reader.keepDay(day);
        yield [day];
    }
    yield* reader.digests({ fromMs: endDayMs, toMs });
}

async function digestDay(
    reader: HistoryReader,
    startMs: number,
): Promise<Digest> {
    const day = { fromMs: startMs, toMs: startMs + DAY_MS };
    const bucketOf = (timeMs: number): number =>
        Math.floor((timeMs - startMs) / DAY_BUCKET_MS);
    const measuredMs = Array<number>(BUCKETS).fill(0);
    const loss = new LossSteps(day, DAY_BUCKET_MS);
    const hosts = await sliceBlocks(
        reader.digests(day),
        () => new SummarySlicer(day, DAY_BUCKET_MS),
        {
            onBlock: (hour) => {
                loss.add(hour);
                hour.rounds.forEach((rounds, index) => {
                    const bucket = bucketOf(hour.startMs + index * BUCKET_MS);
                    measuredMs[bucket] =
                        (measuredMs[bucket] ?? 0) + rounds * hour.intervalMs;
                });
            },
        },
    );
    const figures = new Uint16Array(figuresAt(hosts.length, 0));
    hosts.forEach(({ slices }, index) => {
        for (const slice of slices)
            figures.set(
                encodeSummary(slice),
                figuresAt(index, bucketOf(slice.timeMs)),
            );
    });
    return {
        startMs,
        runId: "",
        intervalMs: SECOND_MS,
        bucketMs: DAY_BUCKET_MS,
        series: hosts.map(({ series }) => series),
        rounds: Uint16Array.from(measuredMs, (durationMs) =>
            Math.round(durationMs / SECOND_MS),
        ),
        figures,
        ...packTallies(
            measuredMs.map((_, bucket) =>
                loss.steps.get(startMs + bucket * DAY_BUCKET_MS),
            ),
        ),
    };
}
