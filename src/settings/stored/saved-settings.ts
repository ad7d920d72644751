import { METHODS, ROLES } from "../../model/target";
import { isRecord, jsonEntries } from "../lists/json-entries";
import { readStored, writeStored } from "./local-store";
import { timingFault } from "../settings";
import { collectTargets } from "../lists/target-entries";
import { NO_CHANGES, type Edit, type UserChanges } from "../user-changes";

const KEY = "settings";
const DAMAGED_KEY = "settings-damaged";
const VERSION = 1;

const DEFAULT_SWITCHES = {
    logAxis: false,
    utc: false,
    notify: false,
    sound: false,
    nameCheck: true,
    addressCheck: true,
    lowData: false,
    screenOn: false,
    folded: false,
};
export type Switches = Readonly<typeof DEFAULT_SWITCHES>;

/** All that the user has chosen in this browser. */
export interface Choices {
    readonly changes: UserChanges;
    readonly switches: Switches;
}

export interface LoadedChoices {
    readonly choices: Choices;
    readonly status: "ok" | "damaged" | "newer" | "unavailable";
}

const NO_CHOICES: Choices = { changes: NO_CHANGES, switches: DEFAULT_SWITCHES };

export function loadChoices(): LoadedChoices {
    const stored = readStored(KEY);
    if (stored.status !== "found") {
        return {
            choices: NO_CHOICES,
            status: stored.status === "empty" ? "ok" : "unavailable",
        };
    }
    const loaded = parseChoices(stored.text);
    if (loaded.status === "damaged") writeStored(DAMAGED_KEY, stored.text);
    return loaded;
}

/** Returns false if nothing could be saved. A newer format is never overwritten. */
export function saveChoices({ changes, switches }: Choices): boolean {
    if (loadChoices().status === "newer") return false;
    const added = changes.added.map((target) => ({ ...target, id: undefined }));
    return writeStored(
        KEY,
        JSON.stringify({ version: VERSION, ...changes, added, switches }),
    );
}

/** Keeps every part that is sound, however damaged the rest. */
export function parseChoices(text: string): LoadedChoices {
    let json: unknown;
    try {
        json = JSON.parse(text);
    } catch {
        json = null;
    }
    if (!isRecord(json) || json.version !== VERSION) {
        const newer =
            isRecord(json) &&
            typeof json.version === "number" &&
            json.version > VERSION;
        return { choices: NO_CHOICES, status: newer ? "newer" : "damaged" };
    }
    let damaged = false;
    const sound = <T>(
        value: unknown,
        valid: (value: unknown) => boolean,
    ): T | undefined => {
        if (value === undefined || valid(value)) return value as T | undefined;
        damaged = true;
        return undefined;
    };
    const added = collectTargets(
        jsonEntries(sound(json.added, Array.isArray), "added") ?? [],
    );
    const removed = sound<unknown[]>(json.removed, Array.isArray) ?? [];
    const edited = Object.entries(sound<object>(json.edited, isRecord) ?? {});
    const changes: UserChanges = {
        intervalMs: sound(
            json.intervalMs,
            (value) => !timingFault("intervalMs", value),
        ),
        timeoutMs: sound(
            json.timeoutMs,
            (value) => !timingFault("timeoutMs", value),
        ),
        detectGateway: sound(json.detectGateway, isBoolean),
        added: added.targets,
        removed: removed.flatMap((id) => sound<string>(id, isText) ?? []),
        edited: Object.fromEntries(
            edited.filter(([, edit]) => sound<Edit>(edit, isEdit)),
        ),
    };
    const saved = sound<Switches>(
        json.switches,
        (value) => isRecord(value) && Object.values(value).every(isBoolean),
    );
    const choices = { changes, switches: { ...DEFAULT_SWITCHES, ...saved } };
    return {
        choices,
        status: damaged || added.problems.length > 0 ? "damaged" : "ok",
    };
}

const isBoolean = (value: unknown): boolean => typeof value === "boolean";
const isText = (value: unknown): boolean =>
    typeof value === "string" && value !== "";

function isEdit(edit: unknown): boolean {
    return (
        isRecord(edit) &&
        Object.entries(edit).every(([key, value]) => {
            if (key === "role") return ROLES.some((role) => role === value);
            if (key === "method")
                return METHODS.some((method) => method === value);
            return key === "name"
                ? isText(value)
                : key === "pinned" && isBoolean(value);
        })
    );
}
