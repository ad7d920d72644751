/** Excel reads a file as UTF-8 only if it starts with a byte-order mark. */
export function csvHeader(columns: string): string {
    return `\ufeff${columns}\r\n`;
}

/** A cell that a spreadsheet will show as the text it is. */
export function textCell(text: string): string {
    const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
    // Where Excel splits at semicolons, a formula could start after one.
    const safe = inert.replace(/([;\t]\s*"*)(?=[=+\-@])/g, "$1'");
    return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const isoTime = (timeMs: number): string =>
    new Date(timeMs).toISOString();
