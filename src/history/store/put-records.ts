import type { IDBPTransaction } from "idb";
import { UNKNOWN_NETWORK } from "../../model/network";
import type { Round } from "../../model/sample";
import { DAY_MS, HOUR_MS } from "../../model/span";
import type { Series } from "../../model/target";
import { startingIn, type Database, type Schema } from "./database";
import { entriesOf, readLog, type LogEntry } from "./log";
import { unplacedChunks, type NetworkPlacement } from "./network-placement";
import { Recorder, type Blocks } from "./recorder";
import {
    BUCKET_MS,
    floorTo,
    roundTimes,
    type Chunk,
    type Digest,
} from "./records";
import { isChunk, isDigest, LOG_LISTS } from "./stored-shapes";

type BlockWrite =
    | { readonly store: "chunks"; readonly record: Chunk }
    | { readonly store: "digests"; readonly record: Digest };
export type Write = BlockWrite | LogEntry;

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

/** Gives its network to all that was stored just before that was known, by this page or an earlier one. */
export async function placeRecords(
    database: Database,
    placement: NetworkPlacement,
): Promise<void> {
    const { network, timeMs } = placement;
    const transaction = begin(database);
    const chunks = await unplacedChunks(
        chunksBefore(transaction, timeMs),
        placement,
    );
    const fromMs = chunks.at(-1)?.startMs;
    if (fromMs === undefined) return;
    const [digests, logged] = await Promise.all([
        transaction
            .objectStore("digests")
            .getAll(startingIn(floorTo(fromMs, HOUR_MS), timeMs)),
        readLog((list) =>
            transaction
                .objectStore(list)
                .index("endMs")
                .getAll(IDBKeyRange.bound(fromMs, timeMs)),
        ),
    ]);
    const runIds = new Set(chunks.map(({ runId }) => runId));
    const writes: Write[] = [
        ...writesOf({
            chunks,
            digests: digests.filter(
                (digest) => isDigest(digest) && runIds.has(digest.runId),
            ),
        }),
        ...entriesOf(logged).filter(
            ({ record }) =>
                "network" in record && record.network === UNKNOWN_NETWORK,
        ),
    ];
    for (const { record } of writes) Object.assign(record, { network });
    await commit(transaction, writes);
}

const STORES = ["chunks", "digests", "days", ...LOG_LISTS] as const;
type Transaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;

function begin(database: Database): Transaction {
    const transaction = database.transaction(STORES, "readwrite");
    // A failure shows in the request that meets it.
    transaction.done.catch(() => undefined);
    return transaction;
}

async function* chunksBefore(
    transaction: Transaction,
    timeMs: number,
): AsyncGenerator<Chunk> {
    for await (const { value } of transaction
        .objectStore("chunks")
        .iterate(startingIn(-Infinity, timeMs), "prev"))
        if (isChunk(value)) yield value;
}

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
