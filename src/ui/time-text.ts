const formats = new Map<string, Intl.DateTimeFormat>();

/** A moment in the reader's locale, with the date where it is asked for. */
export function timeText(
    timeMs: number,
    { utc = false, date = false } = {},
): string {
    const key = `${utc} ${date}`;
    let format = formats.get(key);
    if (!format) {
        format = new Intl.DateTimeFormat(undefined, {
            timeStyle: "medium",
            dateStyle: date ? "medium" : undefined,
            timeZone: utc ? "UTC" : undefined,
        });
        formats.set(key, format);
    }
    return format.format(timeMs) + (utc ? " UTC" : "");
}
