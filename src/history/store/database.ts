import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import type { Network } from "../../model/network";
import { messageOf } from "../../wording/format";
import type { LogRecord } from "./log";
import type { Chunk, Digest } from "./records";
import type { StoredRemark } from "./remarks";
import type { WriteOrder } from "./write-order";

const VERSION = 2;

/** An imported export. Each has a database of its own, so it can mix with nothing. */
export interface Recording {
    /** The export's id, by which a second import is recognised. */
    readonly id: string;
    readonly database: string;
    readonly name: string;
    readonly fromMs: number;
    readonly toMs: number;
}

export interface Schema extends DBSchema {
    chunks: { key: [number, string] | [number]; value: Chunk };
    digests: { key: [number, string] | [number]; value: Digest };
    days: { key: [number, string] | [number]; value: Digest | WriteOrder };
    /** Format 1 passes over records here that are no incidents, and so needs no further store. */
    incidents: {
        key: string;
        value: LogRecord | StoredRemark | Network;
        indexes: { endMs: number };
    };
    recordings: { key: string; value: Recording };
}

export type Database = IDBPDatabase<Schema>;

/**
 * Opens any format up to this one as it is, since they share their layout. Asking
 * for a higher version would wait, and make everyone else wait, for as long as a
 * frozen tab holds the database. `onLost` is called when the connection closes;
 * `deleted` if the data is gone too.
 */
export async function openDatabase(
    name: string,
    onLost?: (deleted: boolean) => void,
): Promise<Database> {
    const exists = (await indexedDB.databases()).some(
        (known) => known.name === name,
    );
    const database = await openDB<Schema>(name, exists ? undefined : VERSION, {
        upgrade(database, oldVersion) {
            if (oldVersion > 0) return;
            const keyPath = ["startMs", "runId"];
            database.createObjectStore("chunks", { keyPath });
            database.createObjectStore("digests", { keyPath });
            database.createObjectStore("days", { keyPath });
            database
                .createObjectStore("incidents", { keyPath: "id" })
                .createIndex("endMs", "endMs");
            database.createObjectStore("recordings", { keyPath: "id" });
        },
        blocking(_version, wantedVersion, event) {
            (event.target as IDBDatabase).close();
            onLost?.(wantedVersion === null);
        },
        terminated: () => onLost?.(true),
    });
    if (database.version <= VERSION) return database;
    database.close();
    throw new DOMException("The format is newer.", "VersionError");
}

export async function withDatabase<T>(
    name: string,
    use: (database: Database) => Promise<T>,
): Promise<T> {
    const database = await openDatabase(name);
    try {
        return await use(database);
    } finally {
        database.close();
    }
}

/** The keys of blocks that start at or after `fromMs` and before `toMs`. */
export function startingIn(fromMs: number, toMs: number): IDBKeyRange {
    return IDBKeyRange.bound([fromMs], [toMs]);
}

/** The cause of a storage error, in the user's terms. */
export function storageFault(error: unknown): string {
    switch (error instanceof Error ? error.name : "") {
        case "QuotaExceededError":
            return "The browser's storage is full.";
        case "VersionError":
            return "The stored history comes from a newer NetWatch and is left untouched.";
        case "SecurityError":
        case "InvalidStateError":
        case "TypeError":
        case "ReferenceError":
            return "The browser denies this page its storage.";
        default:
            return `The stored history is damaged or unavailable (${messageOf(error)}). Clear history to start afresh.`;
    }
}
