import { looksLikeSignIn } from "../../model/text/sign-in-text";
import { parseConfig, unusableConfig, type ParsedConfig } from "./config-file";
import { decodeText, FILE_TOO_LARGE, MAX_FILE_BYTES } from "../decode-text";
import { readStored, writeStored } from "../stored/local-store";

const LAST_GOOD_KEY = "last-config";
const WAIT_MS = 8000;
const WAIT_WITH_COPY_MS = 2000;
const NO_CONFIG = "{}";

export interface LoadedConfig extends ParsedConfig {
    /** Without an answer from the server, the last good copy or the defaults stand in. */
    readonly origin: "server" | "copy" | "defaults";
    /** A login proxy answered instead. */
    readonly signIn?: boolean;
}

export async function loadConfig(): Promise<LoadedConfig> {
    const stored = readStored(LAST_GOOD_KEY);
    const copy = stored.status === "found" ? stored.text : null;
    const options = {
        cache: "no-cache",
        signal: AbortSignal.timeout(
            copy === null ? WAIT_MS : WAIT_WITH_COPY_MS,
        ),
    } as const;
    const outcome = await fetch("config.json", options)
        .then((response) =>
            readConfig(response, (copy ?? NO_CONFIG) !== NO_CONFIG),
        )
        .catch(async () => {
            // A redirect to a login on another origin fails like any other request.
            const { type } = await fetch("config.json", {
                ...options,
                redirect: "manual",
            });
            return type === "opaqueredirect" ? "sign-in" : "failed";
        })
        .catch(() => "failed" as const);
    if (typeof outcome === "object") return { ...outcome, origin: "server" };
    const signIn = outcome === "sign-in";
    if (copy !== null) return { ...parseConfig(copy), origin: "copy", signIn };
    const defaults = signIn
        ? parseConfig(NO_CONFIG)
        : unusableConfig("The server failed to send it.");
    return { ...defaults, origin: "defaults", signIn };
}

async function readConfig(
    response: Response,
    hadOne: boolean,
): Promise<ParsedConfig | "sign-in" | "failed"> {
    const { ok, status, redirected } = response;
    if (status === 401) return "sign-in";
    if (status === 404 || status === 410) return accept(NO_CONFIG);
    if (!ok && status !== 403) return "failed";
    if (Number(response.headers.get("content-length")) > MAX_FILE_BYTES) {
        void response.body?.cancel();
        return unusableConfig(FILE_TOO_LARGE);
    }
    const decoded = decodeText(new Uint8Array(await response.arrayBuffer()));
    if (!decoded.ok) return unusableConfig(decoded.reason);
    const { text } = decoded;
    // A bucket that may not be listed answers 403 for a missing file.
    if (!/^\s*<(?!\?xml)/.test(text)) return accept(ok ? text : NO_CONFIG);
    // Some hosts answer every unknown path with index.html.
    if (text.includes("netwatch-files")) return accept(NO_CONFIG);
    if (redirected || looksLikeSignIn(text)) return "sign-in";
    return ok && hadOne ? "failed" : accept(NO_CONFIG);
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
