import { openDB, type IDBPDatabase } from "idb";
import type { AlertEvent } from "../model/alert";
import { deploymentName } from "../settings/stored/local-store";

interface Parcels {
    webhook: AlertEvent & { readonly queuedMs: number };
    /** Up to 8,000 characters of line protocol. */
    metrics: string;
}
export type Lane = keyof Parcels;
export interface Entry<L extends Lane> {
    readonly key: number;
    readonly parcel: Parcels[L];
}

/** A day of 256 targets takes about 12,000 parcels of metrics. */
export const CAPACITY = { webhook: 200, metrics: 20_000 };
const VERSION = 2;
const [MARKS, UNTIL] = ["marks", "metricsUntilMs"];

/** What waits to be sent, oldest first. It has a database of its own, which no export reads. */
export class Outbox {
    private database: Promise<IDBPDatabase> | null = null;
    /** What storage would not take. Its keys are negative. */
    private readonly spare: { [L in Lane]: Entry<L>[] } = {
        webhook: [],
        metrics: [],
    };
    private spareKey = 0;
    /** Storage that fails to delete must not make a parcel go twice. */
    private readonly undeleted = {
        webhook: new Set<number>(),
        metrics: new Set<number>(),
    };

    constructor(
        private readonly listener?: {
            onPut(lane: Lane): void;
            onDropped(lane: Lane, count: number): void;
        },
    ) {}

    /** `untilMs` is stored with the parcels or not at all, so that no time is queued twice. */
    async put<L extends Lane>(
        lane: L,
        parcels: readonly Parcels[L][],
        untilMs?: number,
    ): Promise<void> {
        const dropped = await this.store(lane, parcels, untilMs).catch(() => {
            const spare: Entry<L>[] = this.spare[lane];
            spare.push(
                ...parcels.map((parcel) => ({ key: --this.spareKey, parcel })),
            );
            return spare.splice(0, spare.length - CAPACITY[lane]).length;
        });
        if (dropped > 0) this.listener?.onDropped(lane, dropped);
        if (parcels.length > 0) this.listener?.onPut(lane);
    }

    async oldest<L extends Lane>(lane: L, count: number): Promise<Entry<L>[]> {
        const sent = this.undeleted[lane];
        const stored = await this.use(async (database) => {
            const { store } = database.transaction(lane);
            const [keys, parcels] = await Promise.all([
                store.getAllKeys(null, count + sent.size),
                store.getAll(null, count + sent.size),
            ]);
            return keys.map((key, index) => ({
                key: Number(key),
                parcel: parcels[index] as Parcels[L],
            }));
        }).catch(() => []);
        return [
            ...stored.filter(({ key }) => !sent.has(key)),
            ...this.spare[lane],
        ].slice(0, count);
    }

    async remove<L extends Lane>(
        lane: L,
        keys: readonly number[],
    ): Promise<void> {
        const spare: Entry<L>[] = this.spare[lane];
        for (const key of keys.filter((key) => key < 0))
            spare.splice(
                spare.findIndex((entry) => entry.key === key) >>> 0,
                1,
            );
        const stored = keys.filter((key) => key > 0);
        await this.use(async (database) => {
            const { store, done } = database.transaction(lane, "readwrite");
            await Promise.all([
                done,
                ...stored.map((key) => store.delete(key)),
            ]);
        }).catch(() => stored.forEach((key) => this.undeleted[lane].add(key)));
    }

    /** Leaves `rest` in place of a parcel of metrics whose start has been sent. */
    async shorten(key: number, rest: string): Promise<void> {
        const spare = this.spare.metrics;
        if (key < 0) {
            const index = spare.findIndex((entry) => entry.key === key);
            if (index >= 0) spare[index] = { key, parcel: rest };
            return;
        }
        await this.use(async (database) => {
            const { store, done } = database.transaction(
                "metrics",
                "readwrite",
            );
            await Promise.all([
                done,
                store.openCursor(key).then((cursor) => cursor?.update(rest)),
            ]);
        }).catch(async () => {
            spare.unshift({ key: --this.spareKey, parcel: rest });
            await this.remove("metrics", [key]);
        });
    }

    async count(lane: Lane): Promise<number> {
        return (
            this.spare[lane].length +
            (await this.use((database) => database.count(lane)).catch(() => 0))
        );
    }

    metricsUntilMs(): Promise<number | undefined> {
        return this.use(
            (database) =>
                database.get(MARKS, UNTIL) as Promise<number | undefined>,
        ).catch(() => undefined);
    }

    async clear(lane: Lane): Promise<void> {
        this.spare[lane].length = 0;
        await this.use((database) =>
            Promise.all([
                database.clear(lane),
                lane === "metrics" && database.clear(MARKS),
            ]),
        ).catch(() => undefined);
    }

    close(): void {
        this.database?.then(
            (database) => database.close(),
            () => undefined,
        );
    }

    /** Resolves to the number of old parcels that had to make room. */
    private store(
        lane: Lane,
        parcels: readonly unknown[],
        untilMs?: number,
    ): Promise<number> {
        return this.use(async (database) => {
            const transaction = database.transaction(
                [lane, MARKS],
                "readwrite",
            );
            const store = transaction.objectStore(lane);
            const write = async (): Promise<number> => {
                await Promise.all([
                    ...parcels.map((parcel) => store.add(parcel)),
                    untilMs !== undefined &&
                        transaction.objectStore(MARKS).put(untilMs, UNTIL),
                ]);
                const surplus = (await store.count()) - CAPACITY[lane];
                if (surplus <= 0) return 0;
                await store.delete(
                    IDBKeyRange.upperBound(
                        (await store.getAllKeys(null, surplus)).at(-1),
                    ),
                );
                return surplus;
            };
            return (await Promise.all([write(), transaction.done]))[0];
        });
    }

    private async use<T>(
        work: (database: IDBPDatabase) => Promise<T>,
    ): Promise<T> {
        const forget = (): void => void (this.database = null);
        this.database ??= openDB(`${deploymentName()}:outbox`, VERSION, {
            upgrade(database) {
                database.createObjectStore("webhook", { autoIncrement: true });
                database.createObjectStore("metrics", { autoIncrement: true });
                database.createObjectStore(MARKS);
            },
            blocking(_version, _wanted, event) {
                (event.target as IDBDatabase).close();
                forget();
            },
            terminated: forget,
        });
        this.database.catch(forget);
        return work(await this.database);
    }
}
