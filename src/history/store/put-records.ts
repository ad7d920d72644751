import type { IDBPTransaction } from "idb";
import type { Round } from "../../model/sample";
import { DAY_MS } from "../../model/span";
import type { Series } from "../../model/target";
import { startingIn, type Database, type Schema } from "./database";
import type { LogRecord } from "./log";
import { Recorder, type Blocks } from "./recorder";
import {
    BUCKET_MS,
    floorTo,
    roundTimes,
    type Chunk,
    type Digest,
} from "./records";
import { isChunk } from "./stored-shapes";

type BlockWrite =
    | { readonly store: "chunks"; readonly record: Chunk }
    | { readonly store: "digests"; readonly record: Digest };
export type Write =
    BlockWrite | { readonly store: "incidents"; readonly record: LogRecord };

export interface UnsavedRound {
    readonly round: Round;
    readonly series: readonly Series[];
}

export const writesOf = ({ chunks, digests }: Blocks): BlockWrite[] => [
    ...chunks.map((record): BlockWrite => ({ store: "chunks", record })),
    ...digests.map((record): BlockWrite => ({ store: "digests", record })),
];

/** One transaction, so that a crash leaves samples and summaries in step. */
export function putRecords(
    database: Database,
    writes: readonly Write[],
): Promise<void> {
    return commit(begin(database), writes);
}

/** For rounds that two tabs hold. It looks and writes in one transaction, so only the first tab saves them. */
export async function putMissingRounds(
    database: Database,
    rounds: readonly UnsavedRound[],
): Promise<void> {
    const timesMs = rounds.map(({ round }) => round.timeMs);
    const transaction = begin(database);
    // A failure shows in the request that meets it.
    transaction.done.catch(() => undefined);
    const chunks = await transaction
        .objectStore("chunks")
        .getAll(
            startingIn(
                floorTo(Math.min(...timesMs), BUCKET_MS),
                Math.max(...timesMs) + 1,
            ),
        );
    const stored = roundTimes(chunks.filter(isChunk));
    const recorder = new Recorder();
    for (const { round, series } of rounds)
        if (!stored.has(round.timeMs)) recorder.add(round, series);
    await commit(transaction, writesOf(recorder.drain()));
}

const STORES = ["chunks", "digests", "days", "incidents"] as const;
type Transaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;

const begin = (database: Database): Transaction =>
    database.transaction(STORES, "readwrite");

async function commit(
    transaction: Transaction,
    writes: readonly Write[],
): Promise<void> {
    const puts = writes.map(async ({ store, record }) =>
        transaction.objectStore(store).put(record),
    );
    // A day that gains samples, as under a clock set back, must be digested again.
    const drops = writes
        .filter(({ store }) => store === "digests")
        .map(async ({ record }) =>
            transaction
                .objectStore("days")
                .delete([floorTo(record.startMs, DAY_MS), ""]),
        );
    const saved = Promise.all([transaction.done, ...puts, ...drops]);
    // A page that is closing would not live to see the automatic commit.
    transaction.commit();
    await saved;
}
