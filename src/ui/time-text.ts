const STYLES = {
    second: { timeStyle: "medium" },
    minute: { timeStyle: "short" },
    day: { month: "short", day: "numeric" },
    weekday: { weekday: "short", month: "short", day: "numeric" },
    full: { dateStyle: "medium", timeStyle: "medium" },
} as const;

const formats = new Map<string, Intl.DateTimeFormat>();

export function clockText(
    timeMs: number,
    style: keyof typeof STYLES,
    utc: boolean,
): string {
    const key = `${style} ${utc}`;
    const format =
        formats.get(key) ??
        new Intl.DateTimeFormat(undefined, {
            ...STYLES[style],
            timeZone: utc ? "UTC" : undefined,
        });
    formats.set(key, format);
    return format.format(timeMs);
}

/** A moment in the reader's locale, with the date where it is asked for. */
export const timeText = (
    timeMs: number,
    { utc = false, date = false } = {},
): string =>
    clockText(timeMs, date ? "full" : "second", utc) + (utc ? " UTC" : "");
