// The one door to localStorage, for everything that is worth keeping.
import * as v from "valibot";
import { readStored, writeStored } from "./local-store";
import { isNewerThan, parseJson } from "./stored-json";

export type StorageProblem =
    "damaged" | "newer" | "cleared" | "lost" | "unavailable";

/** Gives the value if it fits the schema, and otherwise notes the damage. A missing one is no damage. */
export type Sound = <T>(
    schema: v.GenericSchema<unknown, T>,
    value: unknown,
) => T | undefined;

export interface StoredFormat<T> {
    readonly key: string;
    /** What the user knows it as, such as "alert settings". */
    readonly label: string;
    /** A text of a higher version is never overwritten. Without one, any version is higher. */
    readonly version?: number;
    readonly empty: T;
    /** Turns any released version into today's value, keeping every part that is `sound`. */
    readonly parse: (json: unknown, sound: Sound) => T | undefined;
    readonly toJson?: (value: T) => unknown;
}

const problems = new Map<string, { label: string; problem: StorageProblem }>();

/** What this page has met in storage, and that still stands. */
export const storageProblems = (): {
    label: string;
    problem: StorageProblem;
}[] => [...problems.values()];

export function noteStorageProblem(
    { key, label }: { key: string; label: string },
    problem: StorageProblem | null,
): void {
    if (problem) problems.set(key, { label, problem });
    else problems.delete(key);
}

/** For a value that is read whole or not at all. */
export const whole =
    <T>(schema: v.GenericSchema<unknown, T>): StoredFormat<T>["parse"] =>
    (json, sound) =>
        sound(schema, json);

/** Keeps each item of a list that is sound. */
export const soundList = <T>(
    schema: v.GenericSchema<unknown, T>,
    list: unknown,
    sound: Sound,
): T[] | undefined =>
    sound(v.array(v.unknown()), list)?.flatMap(
        (item) => sound(schema, item) ?? [],
    );

export function parseStored<T>(
    { version = 0, empty, parse }: StoredFormat<T>,
    text: string,
): { value: T; problem: "damaged" | "newer" | null } {
    const json = parseJson(text);
    if (isNewerThan(version, json)) return { value: empty, problem: "newer" };
    let damaged = json === undefined;
    const sound: Sound = (schema, value) => {
        const { success, output } = v.safeParse(v.optional(schema), value);
        damaged ||= !success;
        return success ? output : undefined;
    };
    const value = (damaged ? undefined : parse(json, sound)) ?? empty;
    return { value, problem: damaged ? "damaged" : null };
}

/**
 * A value that tabs share and that outlasts a reload. Each read sees what any tab has
 * written. The page keeps a copy, which stands in when storage fails, and is put back
 * if the stored one is deleted or damaged.
 */
export class StoredValue<T> {
    /** It could not be stored, so other tabs do not have it. */
    unsaved: T | undefined;
    private value: T;
    /** What `value` was read from or written as. Undefined before the first read. */
    private text: string | null | undefined;
    private problem: StorageProblem | null = null;

    constructor(private readonly format: StoredFormat<T>) {
        this.value = format.empty;
    }

    read(): T {
        const stored = readStored(this.format.key);
        const text = stored.status === "found" ? stored.text : null;
        if (stored.status === "unavailable") this.note("unavailable");
        else if (text !== this.text) this.take(text);
        return this.unsaved ?? this.value;
    }

    /** Returns why it could not be stored, or null. */
    write(value: T): StorageProblem | null {
        this.read();
        this.unsaved = value;
        if (this.problem === "newer") return this.problem;
        if (!this.store(value)) return this.note("unavailable");
        // Damage and clearing stay told, since the page itself writes many values again at once.
        return this.problem === "unavailable" ? this.note(null) : null;
    }

    /** Takes a value that another tab could not store. */
    hold(unsaved: T | undefined): void {
        this.read();
        this.unsaved = unsaved ?? this.unsaved;
    }

    private take(text: string | null): void {
        const hadOne =
            typeof this.text === "string" && this.problem !== "newer";
        const copy = this.unsaved ?? this.value;
        this.text = text;
        if (text === null) {
            if (hadOne) this.store(copy);
            if (hadOne || this.problem) this.note(hadOne ? "cleared" : null);
            return;
        }
        const { value, problem } = parseStored(this.format, text);
        if (problem || this.problem === "newer") this.note(problem);
        if (problem === "damaged")
            writeStored(`${this.format.key}-damaged`, text);
        if (problem === "damaged" && hadOne) this.store(copy);
        else if (!problem || !hadOne)
            [this.value, this.unsaved] = [value, undefined];
    }

    private store(value: T): boolean {
        const { key, toJson = (same): unknown => same } = this.format;
        const text = JSON.stringify(toJson(value));
        if (!writeStored(key, text)) return false;
        [this.value, this.text, this.unsaved] = [value, text, undefined];
        return true;
    }

    private note(problem: StorageProblem | null): StorageProblem | null {
        noteStorageProblem(this.format, problem);
        return (this.problem = problem);
    }
}
