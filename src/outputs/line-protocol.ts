/** A bigint is an integer field. A field without a figure is left out. */
export type Fields = Record<string, number | bigint | null | undefined>;

/**
 * The protocol has no escape for a line break. Nor do servers agree on a backslash
 * before a separator, another backslash or the end: InfluxDB keeps `\\` as two,
 * and VictoriaMetrics makes one of it. So those become a look-alike.
 */
function tagValue(text: string): string {
    return text
        .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
        .trim()
        .replace(/\\(?=[\\ ,=]|$)/g, "\uff3c")
        .replace(/[ ,=]/g, "\\$&");
}

/** One line of InfluxDB line protocol. A tag without a value is left out. */
export function protocolLine(
    measurement: string,
    tags: Record<string, string>,
    fields: Fields,
    timeMs: number,
): string {
    const tagged = Object.entries(tags)
        .map(([key, text]) => `,${key}=${tagValue(text)}`)
        .filter((tag) => !/^,\w+=$/.test(tag));
    const figures = Object.entries(fields).flatMap(([key, value]) => {
        if (typeof value === "bigint") return `${key}=${value}i`;
        return typeof value === "number" && Number.isFinite(value)
            ? `${key}=${Number(value.toFixed(3))}`
            : [];
    });
    return `${measurement}${tagged.join("")} ${figures.join()} ${timeMs}000000\n`;
}
