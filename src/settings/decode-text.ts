import { sniffEncoding } from "../model/text/text-encoding";
import { splitLines } from "./lists/line-entries";

export const MAX_FILE_BYTES = 1024 * 1024;
export const FILE_TOO_LARGE = "The file is larger than the limit of 1 MB.";

export type Decoded =
    | {
          readonly ok: true;
          readonly text: string;
          /** The bytes were not Unicode, so Windows-1252 was assumed. */
          readonly guessed: boolean;
      }
    | { readonly ok: false; readonly reason: string };

const refuse = (reason: string): Decoded => ({ ok: false, reason });

/** The one place where a settings file's bytes become text. */
export function decodeText(bytes: Uint8Array): Decoded {
    if (bytes.length > MAX_FILE_BYTES) return refuse(FILE_TOO_LARGE);
    const marked = sniffEncoding(bytes);
    if (marked === "utf-32")
        return refuse("The file is in UTF-32. Save it as UTF-8.");
    let text: string;
    let guessed = false;
    try {
        text = new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(
            bytes,
        );
    } catch {
        if (marked) {
            return refuse(
                `The file starts as ${marked.toUpperCase()} but is cut off or mixes encodings. Save it again as UTF-8.`,
            );
        }
        text = new TextDecoder("windows-1252").decode(bytes);
        guessed = true;
    }
    if (text.includes("\0")) {
        return refuse(
            "This is not a text file. Save a spreadsheet as CSV first.",
        );
    }
    const doubt = guessed ? doubtAboutCodePage(bytes, text) : null;
    if (doubt) return refuse(`${doubt} Save the file as UTF-8.`);
    // Joined files carry inner marks, and some Windows tools end with Ctrl-Z.
    text = text.replaceAll("\ufeff", "").replaceAll("\x1a", "");
    return { ok: true, text, guessed };
}

/** Any bytes decode as Windows-1252, so this looks for signs that they are not. */
function doubtAboutCodePage(
    bytes: Uint8Array,
    guessedText: string,
): string | null {
    const lineOf = (text: string, index: number): number =>
        splitLines(text.slice(0, index)).length;
    const asUtf8 = new TextDecoder().decode(bytes);
    // Two accented letters in a row can form valid UTF-8 by chance, but not a Latin letter.
    if (/[\u00a0-\u017f\u2010-\u20ac]/.test(asUtf8)) {
        return `Line ${lineOf(asUtf8, asUtf8.indexOf("\ufffd"))} mixes another encoding into UTF-8.`;
    }
    const run = guessedText.search(/[^\p{ASCII}]{4}/u);
    return run < 0
        ? null
        : `Line ${lineOf(guessedText, run)} is in a code page other than Windows-1252.`;
}
