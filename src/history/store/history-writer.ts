import type { Series } from "../../core/target";
import { openDatabase, storageFault, type Database } from "./database";
import type { LogRecord } from "./log";
import { Recorder, type RecordedRound } from "./recorder";
import { DAY_MS, floorTo, HOUR_MS, type Chunk, type Digest } from "./records";
import { runJob } from "../run-job";

/** With the round under way, this keeps what a crash can take below 10 s. */
const UNSAVED_MS = 6500;
/** How many records wait for storage to work again before the oldest are given up. */
const MAX_WAITING = 200;

type Write =
    | { readonly store: "chunks"; readonly record: Chunk }
    | { readonly store: "digests"; readonly record: Digest }
    | {
          readonly store: "incidents";
          readonly record: LogRecord;
      };

/** Saves rounds. They set its pace, since a hidden page's timers are throttled. */
export class HistoryWriter {
    private recorder = new Recorder();
    private readonly waiting = new Map<string, Write>();
    private database: Promise<Database> | null = null;
    private writing = false;
    /** The first round is saved at once, so that a fault shows early. */
    private unsavedMs = UNSAVED_MS;
    /** The first pruning waits until the page has settled. */
    private untilTidyMs = 10_000;

    constructor(
        private readonly name: string,
        private readonly onFault: (fault: string | null) => void,
    ) {}

    add(round: RecordedRound, series: readonly Series[]): void {
        this.recorder.add(round, series);
        this.unsavedMs += round.intervalMs;
        this.untilTidyMs -= round.intervalMs;
        // A slow disk must not pile up writes of the same records.
        if (this.writing || this.unsavedMs + round.intervalMs <= UNSAVED_MS)
            return;
        this.writing = true;
        void this.flush().then(() => (this.writing = false));
    }

    addToLog(record: LogRecord): void {
        this.waiting.set(record.id, { store: "incidents", record });
    }

    /** Never rejects: a failure goes to `onFault`, and is tried again next time. */
    async flush(): Promise<void> {
        this.unsavedMs = 0;
        const { chunks, digests } = this.recorder.drain();
        for (const record of chunks)
            this.waiting.set(`chunk ${record.runId} ${record.startMs}`, {
                store: "chunks",
                record,
            });
        for (const record of digests)
            this.waiting.set(`digest ${record.runId}`, {
                store: "digests",
                record,
            });
        for (const key of [...this.waiting.keys()].slice(0, -MAX_WAITING))
            this.waiting.delete(key);
        if (this.waiting.size === 0) return;
        try {
            const database = await this.open();
            // Pruning goes on while writes fail, as it may be what frees the space.
            await this.write(database).finally(() => this.tidyIfDue());
            this.onFault(null);
        } catch (error) {
            this.onFault(storageFault(error));
        }
    }

    /** Drops all that is not yet saved, so that cleared data cannot come back. */
    forget(): void {
        this.recorder = new Recorder();
        this.waiting.clear();
    }

    forgetLog(): void {
        for (const [key, { store }] of this.waiting)
            if (store === "incidents") this.waiting.delete(key);
    }

    /** One transaction, so that a crash leaves samples and summaries in step. */
    private async write(database: Database): Promise<void> {
        const writes = [...this.waiting];
        const transaction = database.transaction(
            ["chunks", "digests", "days", "incidents"],
            "readwrite",
        );
        const puts = writes.map(async ([, { store, record }]) =>
            transaction.objectStore(store).put(record),
        );
        // A day that gains samples, as under a clock set back, must be digested again.
        const drops = writes
            .filter(([, { store }]) => store === "digests")
            .map(async ([, { record }]) =>
                transaction
                    .objectStore("days")
                    .delete([floorTo(record.startMs, DAY_MS), ""]),
            );
        const saved = Promise.all([transaction.done, ...puts, ...drops]);
        // A page that is closing would not live to see the automatic commit.
        transaction.commit();
        await saved;
        for (const [key, write] of writes) {
            if (this.waiting.get(key) === write) this.waiting.delete(key);
        }
    }

    private tidyIfDue(): void {
        if (this.untilTidyMs > 0) return;
        this.untilTidyMs = HOUR_MS;
        // If storage is what fails, the writes say so.
        runJob("tidy", { database: this.name }).catch(() => undefined);
    }

    private async open(): Promise<Database> {
        this.database ??= openDatabase(this.name, (deleted) => {
            this.database = null;
            if (deleted) this.forget();
        });
        return this.database.catch((error: unknown) => {
            this.database = null;
            throw error;
        });
    }
}
