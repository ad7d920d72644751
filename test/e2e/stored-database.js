/** Lays out a history as a release of that version did, using none of today's code. It runs in a page too. */
export const layOutDatabase = ([name, { version, ...stores }]) =>
    new Promise((resolve) => {
        const arrays = {
            offsetsMs: Uint32Array,
            codes: Uint16Array,
            rounds: Uint16Array,
            figures: Uint16Array,
            loss: Float32Array,
        };
        const request = indexedDB.open(name, version);
        request.onupgradeneeded = () => {
            for (const [kind, records] of Object.entries(stores)) {
                const keyPath = ["chunks", "digests", "days"].includes(kind)
                    ? ["startMs", "runId"]
                    : "id";
                const store = request.result.createObjectStore(
                    kind,
                    name.endsWith(":outbox")
                        ? { autoIncrement: true }
                        : { keyPath },
                );
                if (kind === "incidents") store.createIndex("endMs", "endMs");
                for (const record of records) {
                    for (const key in arrays)
                        if (record[key])
                            record[key] = arrays[key].from(record[key]);
                    store.put(record);
                }
            }
        };
        request.onsuccess = () => resolve(request.result.close());
    });

export const storedKeys = (page, store) =>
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
        return keys;
    }, store);

/** The start of each record in one of the stores. */
export const storedStarts = async (page, store) =>
    (await storedKeys(page, store)).map(([startMs]) => startMs);
