import { looksLikeAddress, parseAddress } from "../address";
import type { Entry } from "./target-entries";

const MAX_LINE_LENGTH = 3000;
const WHOLE_ADDRESS = /^(https?:\/\/|[^\s=]*[./][^\s=]*\?[^\s=]*=)/i;

export function splitLines(text: string): string[] {
    return text.split(/\r\n|[\n\r\u0085\u2028\u2029]/);
}

export function isComment(line: string): boolean {
    return /^\s*(#|\/\/(\s|$)|;\s)/.test(line);
}

/** Reads `address` and `Name=address` lines, with comments and blank lines. */
export function lineEntries(
    text: string,
    label = "Line",
    read = lineEntry,
): Entry[] {
    return splitLines(text).flatMap((line, index) =>
        line.trim() === "" || isComment(line)
            ? []
            : [read(line, `${label} ${index + 1}`)],
    );
}

export function lineEntry(fullLine: string, where: string): Entry {
    if (fullLine.length > MAX_LINE_LENGTH) {
        return { where, url: fullLine, fault: "the line is too long" };
    }
    const line = withoutComment(fullLine.trim());
    if (WHOLE_ADDRESS.test(line)) return { where, url: line };
    // Names and addresses can both hold "=", so take the split that works.
    const splits = [...line.matchAll(/=/g)].slice(0, 20).map(({ index }) => ({
        name: line.slice(0, index),
        url: line.slice(index + 1),
    }));
    const split =
        splits.find(
            ({ url }) => /^\s*[a-z]+:\/\//i.test(url) || parseAddress(url).ok,
        ) ?? splits.at(-1);
    return { where, url: line, ...split };
}

/** A "#" after the address starts a comment. One inside a name does not. */
function withoutComment(line: string): string {
    for (const { index } of line.matchAll(/\s(#|\/\/)/g)) {
        const before = line.slice(0, index).trim();
        const endsInAddress =
            looksLikeAddress(before) ||
            looksLikeAddress(before.split("=").at(-1) ?? "");
        if (endsInAddress || !line.includes("=", index)) return before;
    }
    return line;
}
