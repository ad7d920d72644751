/** crypto.randomUUID is missing on plain HTTP. */
export function randomId(): string {
    return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) =>
        part.toString(36),
    ).join("-");
}
