import type { HistoryReader } from "../query/history-reader";
import type { Range } from "../query/source";

/** A piece of a file, and how far through the range the file then is. */
interface Piece {
    readonly text: string;
    readonly share?: number;
}

export type Exporter = (
    reader: HistoryReader,
    range: Range,
) => AsyncGenerator<Piece>;

export function shareOf(timeMs: number, { fromMs, toMs }: Range): number {
    return (timeMs - fromMs) / (toMs - fromMs);
}
