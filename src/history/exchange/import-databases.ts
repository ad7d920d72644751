// An import fills a database of its own, and lists it last. If its page ends meanwhile, nothing shows that database.
import { deleteDB } from "idb";
import { SYSTEM_CLOCK } from "../../measure/time/clock";
import { withDatabase } from "../store/database";

/** How long a tab has to say that its import goes on. */
const ANSWER_MS = 3000;

/** A path never holds "#", so no other deployment's name starts like this. */
export const importPrefix = (home: string): string => `${home}#`;

const channelOf = (home: string): BroadcastChannel =>
    new BroadcastChannel(`${home}:imports`);

export async function importDatabases(home: string): Promise<string[]> {
    return (await indexedDB.databases()).flatMap(({ name }) =>
        name?.startsWith(importPrefix(home)) ? name : [],
    );
}

/** Keeps a database from being swept, until the returned function is called. */
export function claimImport(home: string, database: string): () => void {
    const channel = channelOf(home);
    channel.onmessage = ({ data }): void => {
        if (data === null) channel.postMessage(database);
    };
    return () => channel.close();
}

/** Deletes what is left of imports that were cut off. */
export async function sweepImports(home: string): Promise<void> {
    const unlisted = async (names: Iterable<string>): Promise<string[]> => {
        const listed = await withDatabase(home, (database) =>
            database.getAll("recordings"),
        );
        return [...names].filter(
            (name) => !listed.some(({ database }) => database === name),
        );
    };
    const unclaimed = new Set(await unlisted(await importDatabases(home)));
    if (unclaimed.size === 0) return;
    const channel = channelOf(home);
    channel.onmessage = ({ data }: MessageEvent<string>): void =>
        void unclaimed.delete(data);
    channel.postMessage(null);
    await SYSTEM_CLOCK.sleep(ANSWER_MS);
    channel.close();
    // One may have ended meanwhile.
    await Promise.all(
        (await unlisted(unclaimed)).map((name) => deleteDB(name)),
    );
}
