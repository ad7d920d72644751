import { median } from "../../model/figures/statistics";
import { timeTotals } from "../../model/figures/time-totals";
import type { Direction } from "../../model/load-test";
import { countedAs, rootOf, type Network } from "../../model/network";
import { claimOf, speedsOf } from "../../model/speed-plan";
import { networkName } from "../../wording/networks";
import type { HistoryReader } from "./history-reader";
import { queryRange } from "./query";
import { type Range, spanOf } from "./source";

export interface NetworkFigures {
    readonly id: string;
    readonly name: string;
    readonly measuredMs: number;
    readonly downMs: number;
    readonly latencyMs: number | null;
    readonly lossPercent: number | null;
    /** The median of the tests that nothing else limited, or else of all. */
    readonly mbps: Readonly<Record<Direction, number | null>>;
}

export interface Comparison {
    /** Those that were measured in the range, the longest first. */
    readonly figures: readonly NetworkFigures[];
    readonly networks: readonly Network[];
}

/** The ids of those that were measured in the range, the latest used last. */
export async function networksIn(
    reader: HistoryReader,
    range: Range,
): Promise<Set<string>> {
    const ids = new Set<string>();
    for await (const digests of reader.on(undefined).digests(range))
        for (const { network, rounds } of digests) {
            if (!rounds.some(Boolean)) continue;
            const id = countedAs(reader.networks, network);
            ids.delete(id);
            ids.add(id);
        }
    return ids;
}

export async function compareNetworks(
    reader: HistoryReader,
    range: Range,
): Promise<Comparison> {
    const { networks } = reader;
    const ids = await networksIn(reader, range);
    const figures: NetworkFigures[] = [];
    for (const id of ids) {
        const own = reader.on(ids.size > 1 ? id : undefined);
        const { measuredMs, line, lossPercent } = await queryRange(own, {
            ...range,
            columns: 1,
        });
        const { incidents, loadTests } = await own.log(range);
        const speeds = loadTests.flatMap((test) =>
            speedsOf(test, rootOf(networks, id)?.plan),
        );
        const medianOf = (direction: Direction): number | null => {
            const all = speeds.filter((speed) => speed.direction === direction);
            return (
                claimOf(all).medianMbps ?? median(all.map(({ mbps }) => mbps))
            );
        };
        figures.push({
            id,
            name: networkName(networks, id),
            measuredMs,
            downMs: timeTotals(incidents, spanOf(range), measuredMs).downMs,
            latencyMs: line.latencyMs,
            lossPercent,
            mbps: {
                download: medianOf("download"),
                upload: medianOf("upload"),
            },
        });
    }
    return {
        figures: figures
            .filter(({ measuredMs }) => measuredMs > 0)
            .sort((a, b) => b.measuredMs - a.measuredMs),
        networks,
    };
}
