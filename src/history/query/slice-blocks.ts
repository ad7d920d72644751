import type { Summary } from "../../model/figures/statistics";
import type { Series } from "../../model/target";
import type { Slice } from "./range-data";
import type { Block } from "../store/records";

export interface Sliced {
    readonly summary: Summary;
    readonly slices: Slice[];
}

/** Sums one series up, as a whole and for each step of time. */
export interface Slicer<B extends Block> {
    add(block: B, seriesIndex: number): void;
    finish(): Sliced;
}

/** Feeds each series, or only those in `ids`, to a slicer of its own. */
export async function sliceBlocks<B extends Block>(
    batches: AsyncIterable<B[]>,
    createSlicer: () => Slicer<B>,
    { ids, onBlock }: { ids?: readonly string[]; onBlock: (block: B) => void },
): Promise<(Sliced & { series: Series })[]> {
    const hosts = new Map<string, { series: Series; slicer: Slicer<B> }>();
    for await (const batch of batches) {
        for (const block of batch) {
            onBlock(block);
            block.series.forEach((series, index) => {
                if (ids && !ids.includes(series.id)) return;
                // A host goes by its latest name.
                const slicer = hosts.get(series.id)?.slicer ?? createSlicer();
                hosts.set(series.id, { series, slicer });
                slicer.add(block, index);
            });
        }
    }
    return [...hosts.values()]
        .map(({ series, slicer }) => ({ series, ...slicer.finish() }))
        .filter(({ summary }) => summary.count > 0);
}
