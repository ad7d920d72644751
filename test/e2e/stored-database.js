import { openBlank } from "./in-page.js";

/** Lays out a database as a release of that version did, using none of today's code. */
export async function createDatabase(world, { version, ...stores }) {
    const page = await openBlank(world);
    await page.evaluate(
        ([version, stores]) =>
            new Promise((resolve) => {
                const arrays = {
                    offsetsMs: Uint32Array,
                    codes: Uint16Array,
                    rounds: Uint16Array,
                    figures: Uint16Array,
                    loss: Float32Array,
                };
                const request = indexedDB.open("netwatch:/", version);
                request.onupgradeneeded = () => {
                    for (const [name, records] of Object.entries(stores)) {
                        const keyPath = ["chunks", "digests", "days"].includes(
                            name,
                        )
                            ? ["startMs", "runId"]
                            : "id";
                        const store = request.result.createObjectStore(name, {
                            keyPath,
                        });
                        if (name === "incidents")
                            store.createIndex("endMs", "endMs");
                        for (const record of records) {
                            for (const key in arrays)
                                if (record[key])
                                    record[key] = arrays[key].from(record[key]);
                            store.put(record);
                        }
                    }
                };
                request.onsuccess = () => resolve(request.result.close());
            }),
        [version, stores],
    );
    await page.close();
}

/** The start of each record in one of the stores. */
export const storedStarts = (page, store) =>
    page.evaluate(async (name) => {
        const done = (request) =>
            new Promise(
                (resolve) =>
                    (request.onsuccess = () => resolve(request.result)),
            );
        const database = await done(indexedDB.open("netwatch:/"));
        const keys = await done(
            database.transaction(name).objectStore(name).getAllKeys(),
        );
        database.close();
        return keys.map(([startMs]) => startMs);
    }, store);
