import * as v from "valibot";
import { readStored, writeStored } from "./local-store";

/** Undefined if it is not JSON. */
export function parseJson(text: string): unknown {
    try {
        return JSON.parse(text);
    } catch {
        return undefined;
    }
}

/** Undefined if there is nothing, or nothing readable. */
export function readJson(key: string): unknown {
    const stored = readStored(key);
    return stored.status === "found" ? parseJson(stored.text) : undefined;
}

/** An object with any keys, but not a list. */
export const RECORD = v.pipe(
    v.custom<Record<string, unknown>>((value) => !Array.isArray(value)),
    v.record(v.string(), v.unknown()),
);

export const isNewerThan = (version: number, json: unknown): boolean =>
    v.is(v.object({ version: v.pipe(v.number(), v.gtValue(version)) }), json);

/** The schema's first complaint, or null if the value fits. */
export const faultIn = (
    schema: v.GenericSchema,
    value: unknown,
): string | null => v.safeParse(schema, value).issues?.[0].message ?? null;

/** The items of a list that fit the schema. */
export function soundItems<T>(
    schema: v.GenericSchema<unknown, T>,
    list: unknown,
): T[] {
    return (Array.isArray(list) ? list : []).flatMap((item) => {
        const result = v.safeParse(schema, item);
        return result.success ? [result.output] : [];
    });
}

/** A value that tabs share and that outlasts a reload. Where storage fails, it lasts as long as the page. */
export class SharedValue<T> {
    private unsaved: T | undefined;

    constructor(
        private readonly key: string,
        private readonly parse: (json: unknown) => T,
    ) {}

    read(): T {
        return this.unsaved ?? this.parse(readJson(this.key));
    }

    write(value: T): void {
        this.unsaved = writeStored(this.key, JSON.stringify(value))
            ? undefined
            : value;
    }
}
