import { looksLikeAddress } from "../address";
import { isComment } from "./line-entries";

const MAX_LINE_LENGTH = 3000;

/**
 * People line columns up with as many tabs or spaces as it takes. If that is so
 * here, this gives the same lines with one tab between the cells.
 */
export function withAlignmentRemoved(
    lines: readonly string[],
): readonly string[] {
    const isRow = (line: string): boolean =>
        line.trim() !== "" && !isComment(line);
    if (lines.some((line) => line.length > MAX_LINE_LENGTH)) return lines;
    const data = lines.filter(
        (line) => isRow(line) && cellsOf(line).some(looksLikeAddress),
    );
    const widths = (split: (line: string) => string[]): Set<number> =>
        new Set(data.map((line) => split(line).length));
    const byTabs = widths((line) => line.split("\t"));
    // A spreadsheet gives every row as many tabs, and there two in a row are an empty cell.
    if (byTabs.size === 1 && !byTabs.has(1)) return lines;
    const [width = 0, ...others] = widths(cellsOf);
    const aligned =
        data.some((line) => /\S(\t| {2})/.test(line.trim())) &&
        !data.some((line) => /^[^?]*[=;,|]/.test(line));
    // "address   description" has a reader of its own.
    const described =
        byTabs.has(1) &&
        data.every((line) => looksLikeAddress(cellsOf(line)[0] ?? ""));
    return aligned && !described && width > 1 && others.length === 0
        ? lines.map((line) => (isRow(line) ? cellsOf(line).join("\t") : line))
        : lines;
}

function cellsOf(line: string): string[] {
    const cells = line
        .replace(/\s#\s.*/, "")
        .trim()
        .split(/[ \t]{2,}|\t/);
    // The longest name can be one space from its address.
    const [, name, last = ""] =
        (cells.length === 1 && /^(\S+) (\S+)$/.exec(cells[0] ?? "")) || [];
    return name && looksLikeAddress(last) ? [name, last] : cells;
}
