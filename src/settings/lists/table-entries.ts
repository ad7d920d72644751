import Papa from "papaparse";
import { looksLikeAddress } from "../address";
import { withAlignmentRemoved } from "./aligned-columns";
import { entryFrom } from "./json-entries";
import { isComment, lineEntries, splitLines } from "./line-entries";
import {
    guessLayout,
    hasAddress,
    headerLayout,
    type Layout,
    type Row,
} from "./table-columns";
import { quote, type Entry, type Found } from "./target-entries";

const SEPARATORS = ["\t", ";", ",", "|"];
const MAX_COLUMNS = 100;
const LINES_TO_SNIFF = 40;

function parseRows(
    text: string,
    separator: string,
): { rows: Row[]; badQuoteLine?: number } {
    const { data, errors } = Papa.parse<string[]>(text, {
        delimiter: separator,
        newline: "\n",
    });
    const rows: Row[] = [];
    let line = 1;
    let badQuoteLine: number | undefined;
    data.forEach((raw, index) => {
        if (errors[0]?.row === index) badQuoteLine = line;
        if (raw.some((cell) => cell.trim() !== "")) {
            // A space before a quoted cell hides its quotes from the parser.
            const cells = raw
                .slice(0, MAX_COLUMNS)
                .map((cell) => cell.replace(/^\s+"(.*)"\s*$/, "$1").trim());
            rows.push({ line, cells });
        }
        line += raw.join("").split("\n").length;
    });
    return { rows, badQuoteLine };
}

/** Null if the text reads better as plain lines. */
function chooseSeparator(lines: readonly string[]): string | null {
    const sample = lines
        .filter((line) => line.trim() !== "" && !isComment(line))
        .slice(0, LINES_TO_SNIFF);
    const text = sample.map((line) => line.slice(0, 5000)).join("\n");
    const asLines = lineEntries(text).filter(
        ({ name, url }) =>
            looksLikeAddress(String(url)) && !String(name).includes("://"),
    ).length;
    const [best] = SEPARATORS.map((separator) => {
        const { rows } = parseRows(text, separator);
        const split = rows.filter(
            (row) => row.cells.length > 1 && hasAddress(row),
        );
        const headerCells = headerLayout(rows)?.header?.cells.length ?? 0;
        return { separator, rows, split, headerCells };
    }).sort(
        (a, b) =>
            Number(b.headerCells > 1) - Number(a.headerCells > 1) ||
            b.split.length - a.split.length,
    );
    if (!best) return null;
    if (best.headerCells > 1 || best.split.length > asLines)
        return best.separator;
    // "https://example.org/,Office" reads both ways. A comma in a query does not.
    const splitsAll =
        best.split.length === asLines &&
        best.split.some(({ cells }) => !cells[0]?.includes("?"));
    if (splitsAll) return best.separator;
    const oneColumn =
        best.headerCells === 1 || sample.some((line) => /^"[^"]*"$/.test(line));
    return oneColumn && !sample.some((line) => /^[^?]*=/.test(line))
        ? "\t"
        : null;
}

/** Reads CSV and its kin. Null if the text is no table; a string if it is a faulty one. */
export function tableEntries(text: string): Found | string | null {
    const lines = [...withAlignmentRemoved(splitLines(text))];
    // Excel's hint, which some programs write as a first line.
    const hint = /^"?sep=(.)"?$/i.exec(lines[0] ?? "")?.[1];
    if (hint) lines[0] = "";
    const separator = hint ?? chooseSeparator(lines);
    if (separator === null) return null;

    const { rows, badQuoteLine } = parseRows(lines.join("\n"), separator);
    if (badQuoteLine !== undefined) {
        return `Line ${badQuoteLine} has a quotation mark that is not closed properly.`;
    }
    const layout = headerLayout(rows) ?? guessLayout(rows);
    if (typeof layout === "string") return layout;
    const firstLine = layout.header?.line ?? rows.find(hasAddress)?.line ?? 0;
    const heading = layout.header?.cells.join();
    const body = rows.filter(
        (row) =>
            row.cells.join() !== heading &&
            (hasAddress(row) || !isComment(row.cells[0] ?? "")),
    );
    return {
        kind: "a table",
        labelled: layout.header !== null,
        entries: body.map((row) => rowEntry(row, layout, firstLine)),
        notes: unusedColumns(
            body.filter(({ line }) => line >= firstLine),
            layout,
        ),
    };
}

function rowEntry(
    { line, cells }: Row,
    { columns }: Layout,
    firstLine: number,
): Entry {
    const where = `Line ${line}`;
    if (line < firstLine) {
        return {
            where,
            name: cells.find(Boolean),
            fault: "it was taken for a heading",
        };
    }
    const entry = entryFrom(where, columns, cells);
    // "#1 server" is a name, but "# old server" is a line that was commented out.
    return /^#(?!\d)/.test(cells[0] ?? "")
        ? { ...entry, fault: "a line that starts with # is a comment" }
        : entry;
}

function unusedColumns(
    rows: readonly Row[],
    { columns, header }: Layout,
): string[] {
    const used = Object.values(columns);
    const unused = new Set(
        rows.flatMap(({ cells }) =>
            cells.flatMap((cell, index) =>
                cell && !used.includes(index) ? index : [],
            ),
        ),
    );
    const names = [...unused].map((index) =>
        header?.cells[index] ? quote(header.cells[index]) : index + 1,
    );
    return names.length > 0 ? [`Columns not used: ${names.join(", ")}.`] : [];
}
