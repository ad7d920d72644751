import { parseConfig, unusableConfig, type ParsedConfig } from "./config-file";
import { decodeText, FILE_TOO_LARGE, MAX_FILE_BYTES } from "./decode-text";
import { readStored, writeStored } from "./local-store";

const LAST_GOOD_KEY = "last-config";
const WAIT_MS = 8000;
const WAIT_WITH_COPY_MS = 2000;
const NO_CONFIG = "{}";

export interface LoadedConfig extends ParsedConfig {
    /** Without an answer from the server, the last good copy or the defaults stand in. */
    readonly origin: "server" | "copy" | "defaults";
}

export async function loadConfig(): Promise<LoadedConfig> {
    const copy = readStored(LAST_GOOD_KEY);
    try {
        const waitMs = copy.status === "found" ? WAIT_WITH_COPY_MS : WAIT_MS;
        return { ...(await fetchConfig(waitMs)), origin: "server" };
    } catch {
        return copy.status === "found"
            ? { ...parseConfig(copy.text), origin: "copy" }
            : {
                  ...unusableConfig("The server failed to send it."),
                  origin: "defaults",
              };
    }
}

async function fetchConfig(waitMs: number): Promise<ParsedConfig> {
    const response = await fetch("config.json", {
        cache: "no-cache",
        signal: AbortSignal.timeout(waitMs),
    });
    // A bucket that may not be listed answers 403 for a missing file.
    if ([403, 404, 410].includes(response.status)) return accept(NO_CONFIG);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    if (Number(response.headers.get("content-length")) > MAX_FILE_BYTES) {
        void response.body?.cancel();
        return unusableConfig(FILE_TOO_LARGE);
    }
    const decoded = decodeText(new Uint8Array(await response.arrayBuffer()));
    if (!decoded.ok) return unusableConfig(decoded.reason);
    // Some hosts answer every unknown path with index.html.
    return accept(
        /^\s*<(!doctype|html)/i.test(decoded.text) ? NO_CONFIG : decoded.text,
    );
}

function accept(text: string): ParsedConfig {
    try {
        JSON.parse(text);
        writeStored(LAST_GOOD_KEY, text);
    } catch {
        // A broken file must not replace the last good copy. parseConfig reports it.
    }
    return parseConfig(text);
}
