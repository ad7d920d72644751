export type MarkedEncoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32";

/** The encoding that a file's first bytes show. Null if they show none. */
export function sniffEncoding(bytes: Uint8Array): MarkedEncoding | null {
    const [first, second, third, fourth] = bytes;
    if (first === 0xff && second === 0xfe) {
        return third === 0 && fourth === 0 ? "utf-32" : "utf-16le";
    }
    if (first === 0xfe && second === 0xff) return "utf-16be";
    if (first === 0 && second === 0 && third === 0xfe) return "utf-32";
    if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";

    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    const start = bytes.subarray(0, 512);
    const zeros = (parity: number): number =>
        start.filter((byte, index) => byte === 0 && index % 2 === parity)
            .length;
    const [even, odd] = [zeros(0), zeros(1)];
    if (odd > start.length / 8 && odd > 8 * even) return "utf-16le";
    if (even > start.length / 8 && even > 8 * odd) return "utf-16be";
    return null;
}
