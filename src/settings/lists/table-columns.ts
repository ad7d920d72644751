import { looksLikeAddress } from "../address";
import { findFields, type Field } from "./json-entries";

export interface Row {
    readonly line: number;
    readonly cells: readonly string[];
}

export interface Layout {
    readonly columns: Partial<Record<Field, number>>;
    readonly header: Row | null;
}

const VALUE_PATTERNS = [
    ["role", /^(internet|gateway|modem|lan)$/i],
    ["method", /^(head|get)$/i],
    ["pinned", /^(true|false|yes|no)$/i],
] as const;

export const hasAddress = ({ cells }: Row): boolean =>
    cells.some(looksLikeAddress);

const valuesIn = (rows: readonly Row[], column: number): string[] =>
    rows.flatMap(({ cells }) => cells[column] || []);

/** Where no heading stands for an address, "name" may mean the host's name. */
function fieldsOf({ cells }: Row): Layout["columns"] {
    const columns = findFields(cells);
    return columns.url !== undefined || columns.name === undefined
        ? columns
        : findFields(
              cells.map((cell, index) =>
                  index === columns.name ? "url" : cell,
              ),
          );
}

/** The row above the addresses that names the most fields, so not a title. */
export function headerLayout(rows: readonly Row[]): Layout | null {
    const firstData = rows.findIndex(hasAddress);
    let best: Layout | null = null;
    for (const row of rows.slice(0, firstData < 0 ? 10 : firstData)) {
        const columns = firstData < 0 ? findFields(row.cells) : fieldsOf(row);
        if (columns.url === undefined) continue;
        // With no address to go by, "host" beside a number is more likely data.
        if (firstData < 0 && row.cells.some((cell) => /^\d+$/.test(cell)))
            continue;
        if (
            firstData >= 0 &&
            ![columns.url, columns.ip ?? -1].some((column) =>
                valuesIn(rows, column).some(looksLikeAddress),
            )
        )
            continue;
        if (
            Object.keys(columns).length >=
            Object.keys(best?.columns ?? {}).length
        ) {
            best = { columns, header: row };
        }
    }
    return best;
}

/** Tells columns apart by what they hold. A string says why that is impossible. */
export function guessLayout(allRows: readonly Row[]): Layout | string {
    const rows = allRows.filter(hasAddress);
    const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
    const all = Array.from({ length: width }, (_, index) => {
        const values = valuesIn(rows, index);
        const addresses = values.filter(looksLikeAddress);
        const withScheme = addresses.filter((value) => value.includes("://"));
        return {
            index,
            values,
            addresses: addresses.length,
            withScheme: withScheme.length,
        };
    });
    const [first, second] = all
        .filter(({ addresses }) => addresses * 2 > rows.length)
        .sort((a, b) => b.withScheme - a.withScheme);
    if (!first)
        return "No one column holds the addresses. Add a header row, such as name,url.";
    if (second?.withScheme === first.withScheme) {
        return `Columns ${first.index + 1} and ${second.index + 1} both hold addresses. Put one target on each line, or add a header row that calls one column url.`;
    }

    const columns: Layout["columns"] = { url: first.index };
    const take = (field: Field, fits: (values: string[]) => boolean): void => {
        const taken = Object.values(columns);
        const column = all.find(
            ({ index, values }) =>
                !taken.includes(index) && values.length > 0 && fits(values),
        );
        if (column) columns[field] = column.index;
    };
    const isWords = (values: string[]): boolean =>
        values.some((value) => /\p{L}/u.test(value));
    const isKeywords = (values: string[]): boolean =>
        VALUE_PATTERNS.some(([, pattern]) =>
            values.every((value) => pattern.test(value)),
        );
    take("name", (values) => isWords(values) && !isKeywords(values));
    for (const [field, pattern] of VALUE_PATTERNS) {
        take(field, (values) => values.every((value) => pattern.test(value)));
    }
    // Numbers could be rooms or prices, unless some are plainly the web's ports.
    take(
        "port",
        (values) =>
            values.every((value) => /^\d{1,5}$/.test(value)) &&
            values.some((value) => /^(80|443|8080|8443)$/.test(value)),
    );
    return { columns, header: null };
}
