import { analyse } from "chardet";

/** Below this, chardet only says that it cannot rule an encoding out. */
const LEAST_CONFIDENCE = 11;
/** A list has too few words for it to tell these apart. Excel and Notepad mostly save Windows-1252. */
const LATIN = /^(ASCII|ISO-8859-[129]|windows-125[02478])$/;
const UNREADABLE =
    "It is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8, which a spreadsheet calls CSV UTF-8.";

export function encodingOf(start: Uint8Array): string {
    const matches = analyse(start);
    // chardet ranks English prose with one accent as Latin-1, even where it is valid UTF-8.
    const { name } = matches.find(({ name }) => name === "UTF-8") ??
        matches.find(({ confidence }) => confidence >= LEAST_CONFIDENCE) ?? {
            name: "ASCII",
        };
    return LATIN.test(name) ? "windows-1252" : name;
}

/** Gives the text of a file that begins with these bytes, a piece at a time. Throws what the user should do. */
export function decoderFor(
    start: Uint8Array,
): (bytes: Uint8Array, more?: boolean) => string {
    const name = encodingOf(start);
    if (!/^(UTF-8|UTF-16[BL]E|windows-1252)$/.test(name))
        throw new Error(UNREADABLE);
    const decoder = new TextDecoder(name, { fatal: true });
    return (bytes, more) => {
        try {
            return decoder.decode(bytes, { stream: more });
        } catch {
            throw new Error(UNREADABLE);
        }
    };
}

export function decodeText(bytes: Uint8Array): string {
    const text = decoderFor(bytes)(bytes);
    if (text.includes("\0")) throw new Error(UNREADABLE);
    // Joined files carry inner marks, and some Windows tools end with Ctrl-Z.
    return text.replaceAll("\ufeff", "").replaceAll("\x1a", "");
}
