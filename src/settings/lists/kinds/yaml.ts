import { CST, Lexer, parseAllDocuments, type Document } from "yaml";

const MAX_DEPTH = 40;
/** Each use of an alias counts, times those inside it. Lists share a few defaults among hundreds of entries. */
const MAX_ALIASES = 2000;
/** The parser takes some microseconds for each, on the page's thread. */
const MAX_TOKENS = 200_000;

/** The parser recurses, so depth is checked on the tokens first. */
function excessOf(text: string): string | null {
    let [flow, inLine, count] = [0, 0, 0];
    const indents: number[] = [];
    let atStart = true;
    for (const token of new Lexer().lex(text)) {
        const type = CST.tokenType(token);
        if (type === "flow-map-start" || type === "flow-seq-start") flow++;
        else if (type === "flow-map-end" || type === "flow-seq-end")
            flow = Math.max(0, flow - 1);
        else if (
            type === "seq-item-ind" ||
            type === "explicit-key-ind" ||
            (type === "map-value-ind" && flow === 0)
        )
            inLine++;
        if (atStart && type !== "newline" && type !== "comment") {
            const indent = type === "space" ? token.length : 0;
            while ((indents.at(-1) ?? -1) >= indent) indents.pop();
            indents.push(indent);
        }
        atStart = type === "newline";
        if (atStart) inLine = 0;
        if (flow + inLine + indents.length > MAX_DEPTH)
            return `The YAML is nested more than ${MAX_DEPTH} deep.`;
        if (++count > MAX_TOKENS)
            return "The YAML is far longer than a list of targets can be.";
    }
    return null;
}

/** The documents in it, or why it is refused. No message quotes the text, which may hold secrets. */
export function parseYaml(text: string): unknown[] | string {
    const excess = excessOf(text);
    if (excess) return excess;
    const documents: Document.Parsed[] = parseAllDocuments(text, {
        merge: true,
        uniqueKeys: false,
        logLevel: "silent",
        prettyErrors: false,
    });
    const [error] = documents.flatMap(({ errors }) => errors);
    if (error)
        return `It is not valid YAML at line ${text.slice(0, error.pos[0]).split("\n").length} (${error.code.toLowerCase().replaceAll("_", " ")}).`;
    try {
        return documents.map(
            (document) =>
                document.toJS({ maxAliasCount: MAX_ALIASES }) as unknown,
        );
    } catch {
        return "The YAML has an alias that is unknown, or too many aliases.";
    }
}
