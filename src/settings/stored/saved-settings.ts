import * as v from "valibot";
import { METHODS, ROLES } from "../../model/target";
import { jsonEntries } from "../lists/json-entries";
import { collectTargets } from "../lists/target-entries";
import { TIMING } from "../settings";
import { NO_CHANGES, type UserChanges } from "../user-changes";
import { readStored, writeStored } from "./local-store";
import { isNewerThan, parseJson, RECORD } from "./stored-json";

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

interface LoadedChoices {
    readonly choices: Choices;
    readonly status: "ok" | "damaged" | "newer" | "unavailable";
}

const NO_CHOICES: Choices = { changes: NO_CHANGES, switches: DEFAULT_SWITCHES };

const TEXT = v.pipe(v.string(), v.nonEmpty());
const LIST = v.array(v.unknown());
const EDIT = v.partial(
    v.strictObject({
        name: TEXT,
        role: v.picklist(ROLES),
        method: v.picklist(METHODS),
        pinned: v.boolean(),
    }),
);

export function loadChoices(): LoadedChoices {
    const stored = readStored(KEY);
    if (stored.status !== "found")
        return {
            choices: NO_CHOICES,
            status: stored.status === "empty" ? "ok" : "unavailable",
        };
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
    const json = parseJson(text);
    if (!v.is(v.looseObject({ version: v.literal(VERSION) }), json))
        return {
            choices: NO_CHOICES,
            status: isNewerThan(VERSION, json) ? "newer" : "damaged",
        };

    let damaged = false;
    const sound = <T>(
        schema: v.GenericSchema<unknown, T>,
        value: unknown,
    ): T | undefined => {
        const { success, output } = v.safeParse(v.optional(schema), value);
        damaged ||= !success;
        return success ? output : undefined;
    };
    const added = collectTargets(
        jsonEntries(sound(LIST, json.added), "added") ?? [],
    );
    const edited = Object.entries(sound(RECORD, json.edited) ?? {});
    const changes: UserChanges = {
        intervalMs: sound(TIMING.intervalMs, json.intervalMs),
        timeoutMs: sound(TIMING.timeoutMs, json.timeoutMs),
        detectGateway: sound(v.boolean(), json.detectGateway),
        added: added.targets,
        removed: (sound(LIST, json.removed) ?? []).flatMap(
            (id) => sound(TEXT, id) ?? [],
        ),
        edited: Object.fromEntries(
            edited.flatMap(([id, given]) => {
                const edit = sound(EDIT, given);
                return edit ? [[id, edit]] : [];
            }),
        ),
    };
    const switches = {
        ...DEFAULT_SWITCHES,
        ...sound(v.record(v.string(), v.boolean()), json.switches),
    };
    return {
        choices: { changes, switches },
        status: damaged || added.problems.length > 0 ? "damaged" : "ok",
    };
}
