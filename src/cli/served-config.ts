import { readFile, stat } from "node:fs/promises";
import { countOf } from "../wording/format";
import {
    CONFIG_VERSION,
    parseConfig,
    UNKNOWN_KEY,
} from "../settings/config/config-file";
import {
    decodeText,
    FILE_TOO_LARGE,
    MAX_FILE_BYTES,
} from "../settings/decode-text";
import { importFile } from "../settings/lists/import-targets";

export interface ServedConfig {
    readonly body: Uint8Array | string;
    readonly messages: readonly string[];
}

/** Another monitor's JSON holds secrets, and must never be served as it is, not even when it is broken. */
const FOREIGN_JSON =
    /"(monitorList|notificationList|scrape_configs|endpoints|sites)"\s*:/;

/** With more unknown keys, and none of these, it is the settings of some other program. */
const MOST_SLIPS = 3;
const OWN_KEY = /"(targets|intervalMs|timeoutMs|detectGateway)"\s*:/;

/** A config.json is served as it is. Of any other list, only the targets are. */
export async function readServedConfig(file: string): Promise<ServedConfig> {
    if ((await stat(file)).size > MAX_FILE_BYTES)
        throw new Error(FILE_TOO_LARGE);
    const bytes = await readFile(file);
    const decoded = decodeText(bytes);
    if (!decoded.ok) throw new Error(decoded.reason);
    const { text } = decoded;
    if (/^\s*(\{|$)/.test(text) && !FOREIGN_JSON.test(text)) {
        const { problems } = parseConfig(text);
        const unknown = problems.filter((one) => one.endsWith(UNKNOWN_KEY));
        if (unknown.length <= MOST_SLIPS || OWN_KEY.test(text))
            return { body: bytes, messages: problems };
    }

    const imported = await importFile(bytes, []);
    if (!imported.ok) throw new Error(imported.reason);
    const { kind, targets, problems } = imported;
    if (targets.length === 0)
        throw new Error(
            ["There are no targets in it.", ...problems].join("\n"),
        );
    return {
        body: JSON.stringify({
            version: CONFIG_VERSION,
            targets: targets.map((target) => ({ ...target, id: undefined })),
        }),
        messages: [
            `It was read as ${kind}, with ${countOf(targets.length, "target")}.`,
            ...problems,
        ],
    };
}
