// Every source of targets (config.json, the dialog, files and links) yields
// entries, and collectTargets alone decides what they mean.
import * as v from "valibot";
import { CONFIG } from "../../model/config";
import { METHODS, ROLES, type Role, type Target } from "../../model/target";
import { parseAddress } from "../address";

export interface Entry {
    /** Where the user can find it, such as "Line 3" or "targets[2]". */
    readonly where: string;
    readonly name?: unknown;
    readonly url?: unknown;
    readonly role?: unknown;
    readonly method?: unknown;
    readonly pinned?: unknown;
    /** Set when the source already knows that the entry cannot be used. */
    readonly fault?: string;
}

export interface Found {
    /** What the source was read as, such as "a hosts file". */
    readonly kind: string;
    readonly entries: Entry[];
    readonly notes: string[];
    /** A header or a key says which values are addresses. */
    readonly labelled?: boolean;
}

export interface TargetList {
    readonly targets: Target[];
    /** All that was skipped, merged or changed, each with its place and cause. */
    readonly problems: string[];
}

export const MAX_NAME_LENGTH = 200;
/** A source with more entries than this is refused unread. */
export const MAX_ENTRIES = 20 * CONFIG.maxTargets;
export const TOO_MANY_TARGETS = `A list can hold at most ${CONFIG.maxTargets} targets`;

const ROLE_ALIASES = new Map<string, Role>([
    ["router", "gateway"],
    ["cpe", "modem"],
    ["local", "lan"],
    ["wan", "internet"],
]);
const YES = /^(true|yes|y|1|x|on|pinned|wahr|ja|vrai|oui|verdadero|s[ií]|✓)$/i;
const NO = /^(false|no|n|0|off|-|falsch|nein|faux|non|falso)$/i;

/** Shortens a value for a message, and keeps any password out of it. */
export function quote(value: unknown): string {
    const text =
        typeof value === "string"
            ? value.trim()
            : Array.isArray(value)
              ? "[…]"
              : value && typeof value === "object"
                ? "{…}"
                : String(value);
    const shown = text.slice(0, 500).replace(/[^\s/=]*@/, "…@");
    return `“${shown.length > 60 ? `${shown.slice(0, 60)}…` : shown}”`;
}

const PLAIN_VALUE = v.nullish(v.union([v.string(), v.number(), v.boolean()]));

function textOf(value: unknown): string | null {
    return v.is(PLAIN_VALUE, value)
        ? String(value ?? "")
              .replace(/\p{Cc}+/gu, " ")
              .trim()
        : null;
}

/** Returns null, having reported why, if the entry has no usable address. */
export function parseTarget(
    entry: Entry,
    report: (problem: string) => void,
): Target | null {
    const address = parseAddress(textOf(entry.url) ?? "");
    if (entry.fault !== undefined || !address.ok) {
        const subject = textOf(entry.url) || textOf(entry.name);
        const reason = entry.fault ?? (address.ok ? "" : address.reason);
        report(`${subject ? `${quote(subject)} was ` : ""}skipped: ${reason}.`);
        return null;
    }
    const field = <T>(
        key: "name" | "role" | "method" | "pinned",
        expected: string,
        read: (text: string) => T | undefined,
    ): T | undefined => {
        const text = textOf(entry[key]);
        if (text === "") return undefined;
        const value = text === null ? undefined : read(text);
        if (value === undefined) {
            report(
                `${key} must be ${expected}, so ${quote(entry[key])} was ignored.`,
            );
        }
        return value;
    };
    const name = field(
        "name",
        `text of at most ${MAX_NAME_LENGTH} characters`,
        (text) =>
            text.length <= MAX_NAME_LENGTH ? text.normalize() : undefined,
    );
    const role = field(
        "role",
        "internet, gateway, modem or lan",
        (text) =>
            ROLES.find((known) => known === text.toLowerCase()) ??
            ROLE_ALIASES.get(text.toLowerCase()),
    );
    const method = field("method", "HEAD or GET", (text) =>
        METHODS.find((known) => known === text.toUpperCase()),
    );
    const pinned = field("pinned", "true or false", (text) =>
        YES.test(text) ? true : NO.test(text) ? false : undefined,
    );
    return {
        id: address.url,
        name: name ?? address.label.slice(0, MAX_NAME_LENGTH),
        url: address.url,
        role: role ?? (address.local ? "lan" : "internet"),
        method: method ?? "HEAD",
        pinned: pinned ?? false,
    };
}

/** Reads entries as additions to `existing`. The caller enforces the size limit. */
export function collectTargets(
    entries: readonly Entry[],
    existing: readonly Target[] = [],
): TargetList {
    const byId = new Map(existing.map((target) => [target.id, target]));
    const names = new Set(existing.map(({ name }) => name));
    const problems: string[] = [];
    for (const entry of entries) {
        const report = (problem: string): void =>
            void problems.push(`${entry.where}: ${problem}`);
        const target = parseTarget(entry, report);
        if (!target) continue;
        const twin = byId.get(target.id);
        if (twin) {
            report(
                `${quote(target.url)} is already listed as ${quote(twin.name)}, so the two were merged.`,
            );
            if (target.pinned) byId.set(twin.id, { ...twin, pinned: true });
            continue;
        }
        const name = claimName(target.name, names);
        if (name !== target.name) {
            report(
                `the name ${quote(target.name)} is taken, so this one is ${quote(name)}.`,
            );
        }
        byId.set(target.id, { ...target, name });
        // One past the limit is enough for the caller to refuse the list.
        if (byId.size > CONFIG.maxTargets) break;
    }
    return { targets: [...byId.values()].slice(existing.length), problems };
}

/** Numbers a name that is taken, and adds the result to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) {
        name = `${wanted.slice(0, MAX_NAME_LENGTH - 6)} (${copy})`;
    }
    taken.add(name);
    return name;
}
