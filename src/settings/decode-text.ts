import { sniffEncoding } from "../core/text-encoding";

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
    // Joined files carry inner marks, and some Windows tools end with Ctrl-Z.
    text = text.replaceAll("\ufeff", "").replaceAll("\x1a", "");
    return { ok: true, text, guessed };
}
