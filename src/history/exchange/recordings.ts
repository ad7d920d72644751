import { deleteDB } from "idb";
import { mean } from "../../model/figures/statistics";
import { randomId } from "../../settings/stored/random-id";
import { withDatabase, type Recording } from "../store/database";
import type { ImportResult } from "./import-recording";
import { runJob, type JobOptions } from "../run-job";
import { claimImport, importDatabases, importPrefix } from "./import-databases";

export function listRecordings(home: string): Promise<Recording[]> {
    return withDatabase(home, (database) => database.getAll("recordings"));
}

export async function importFile(
    home: string,
    file: File,
    options: JobOptions,
): Promise<ImportResult> {
    const database = importPrefix(home) + randomId();
    const release = claimImport(home, database);
    try {
        const result = await runJob(
            "import",
            { file, home, database },
            options,
        );
        if (!result.isNew) await deleteDB(database);
        return result;
    } catch (error) {
        // Storage itself may be what failed, and the first error is the one to tell.
        await Promise.resolve(database)
            .then(deleteDB)
            .catch(() => undefined);
        throw error;
    } finally {
        release();
    }
}

export async function removeRecording(
    home: string,
    recording: Recording,
): Promise<void> {
    await withDatabase(home, (database) =>
        database.delete("recordings", recording.id),
    );
    await deleteDB(recording.database);
}

/** Deletes this deployment's history and imports, even damaged or half-made ones. */
export async function deleteHistory(home: string): Promise<void> {
    const imports = await importDatabases(home);
    await Promise.all([home, ...imports].map((name) => deleteDB(name)));
}

/** The browser's figure for the whole origin, or else an estimate from the records. */
export async function usedBytes(home: string): Promise<number> {
    if (isSecureContext) {
        const estimate: StorageEstimate & {
            usageDetails?: { indexedDB?: number };
        } = await navigator.storage.estimate();
        return (
            (estimate.usageDetails
                ? estimate.usageDetails.indexedDB
                : estimate.usage) ?? 0
        );
    }
    const names = [
        home,
        ...(await listRecordings(home)).map(({ database }) => database),
    ];
    let total = 0;
    for (const name of names) {
        await withDatabase(name, async (database) => {
            for (const store of ["chunks", "digests"] as const) {
                const sample = await database.getAll(store, null, 20);
                const sizes = sample.map(
                    (record) =>
                        JSON.stringify(record.series).length +
                        ("codes" in record ? record.codes : record.figures)
                            .byteLength,
                );
                total += (mean(sizes) ?? 0) * (await database.count(store));
            }
        });
    }
    return total;
}
