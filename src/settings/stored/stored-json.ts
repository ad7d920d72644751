import * as v from "valibot";

/** Undefined if it is not JSON. */
export function parseJson(text: string): unknown {
    try {
        return JSON.parse(text);
    } catch {
        return undefined;
    }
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
