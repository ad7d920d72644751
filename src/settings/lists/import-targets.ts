import { CONFIG } from "../../core/config";
import { messageOf } from "../../core/format";
import type { Target } from "../../core/target";
import { decodeText, FILE_TOO_LARGE, MAX_FILE_BYTES } from "../decode-text";
import { isRecord, jsonEntries } from "./json-entries";
import { isComment, lineEntries, splitLines } from "./line-entries";
import { tableEntries, type Found } from "./table-entries";
import {
    collectTargets,
    MAX_ENTRIES,
    TOO_MANY_TARGETS,
    type TargetList,
} from "./target-entries";

/** Either the targets to add, or the reason why the whole source is refused. */
export type Imported =
    | ({ readonly ok: true } & TargetList)
    | { readonly ok: false; readonly reason: string };

const refuse = (reason: string): Imported => ({ ok: false, reason });
/** A line may also start with the bracket of an IPv6 address. */
const JSON_START = /^\s*(\{|\[\s*(["'{[\]]|$|\n))/;
/** Comment lines and code fences, which pasted JSON often brings along. */
const WRAPPING = /^[ \t]*(\/\/|#|```).*/gm;

export function importFile(
    bytes: Uint8Array,
    existing: readonly Target[],
): Imported {
    const decoded = decodeText(bytes);
    if (!decoded.ok) return decoded;
    const imported = importText(decoded.text, existing);
    if (imported.ok && decoded.guessed) {
        imported.problems.push(
            "The file is not Unicode and was read as Windows-1252. If names look wrong, save it as UTF-8.",
        );
    }
    return imported;
}

export function importText(
    text: string,
    existing: readonly Target[],
): Imported {
    if (text.length > MAX_FILE_BYTES) return refuse(FILE_TOO_LARGE);
    const bare = text.replace(WRAPPING, "");
    const found = JSON_START.test(bare) ? findInJson(bare) : findInLines(text);
    if (typeof found === "string") return refuse(found);
    if (found.entries.length === 0)
        return refuse("There are no targets in it.");
    const { targets, problems } = collectTargets(
        found.entries.slice(0, MAX_ENTRIES),
        existing,
    );
    if (
        found.entries.length > MAX_ENTRIES ||
        existing.length + targets.length > CONFIG.maxTargets
    ) {
        return refuse(
            `${TOO_MANY_TARGETS}, and this one has room for ${Math.max(0, CONFIG.maxTargets - existing.length)} more.`,
        );
    }
    return { ok: true, targets, problems: [...problems, ...found.notes] };
}

function findInLines(text: string): Found | string {
    const filled = splitLines(text).filter(
        (line) => /[^\s,;|"]/.test(line) && !isComment(line),
    );
    if (filled.length > MAX_ENTRIES)
        return `${TOO_MANY_TARGETS}, and this one has ${filled.length} lines.`;
    if (/^\s*<(\?xml|!doctype|html)/i.test(text))
        return "This is XML or HTML. Use plain lines, CSV or JSON.";
    return tableEntries(text) ?? { entries: lineEntries(text), notes: [] };
}

function findInJson(text: string): Found | string {
    let json: unknown;
    try {
        json = JSON.parse(text);
    } catch (error) {
        return `It is not valid JSON (${messageOf(error)}).`;
    }
    const entries = isRecord(json)
        ? jsonEntries(json.targets, "targets")
        : jsonEntries(json, "list");
    if (!entries)
        return 'The JSON must be a list, or an object with a list under "targets".';
    const others = isRecord(json)
        ? Object.keys(json).filter(
              (key) => key !== "targets" && key !== "version",
          )
        : [];
    return {
        entries,
        notes:
            others.length > 0
                ? [
                      `Only targets are imported, not ${others.slice(0, 5).join(", ")}.`,
                  ]
                : [],
    };
}
