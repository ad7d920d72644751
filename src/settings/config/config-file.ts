import * as v from "valibot";

import { CONFIG } from "../../model/config";
import { jsonEntries, jsonFault } from "../lists/json-entries";
import {
    collectTargets,
    MAX_ENTRIES,
    quote,
    TOO_MANY_TARGETS,
} from "../lists/target-entries";
import {
    cappedTimeoutMs,
    DEFAULT_SETTINGS,
    TIMING,
    type Deployment,
    type Settings,
} from "../settings";
import { SPEED_PLAN } from "../stored/network-schema";
import { faultIn, RECORD } from "../stored/stored-json";
import { endpointFault, isEndpointKey, NO_ENDPOINTS } from "./endpoints";
import { OUTPUT_KEYS, outputFault } from "./outputs";

export interface ParsedConfig {
    readonly settings: Deployment;
    /** Each names the key and the cause. The settings hold all that is valid. */
    readonly problems: string[];
}

export const CONFIG_VERSION = 1;
export const UNKNOWN_KEY = "is not a known key.";

const PLAIN_KEYS = {
    ...TIMING,
    detectGateway: v.boolean("must be true or false"),
};

export function parseConfig(text: string): ParsedConfig {
    let json: unknown;
    try {
        json = JSON.parse(text);
    } catch (error) {
        return unusableConfig(jsonFault(error));
    }
    return v.is(RECORD, json)
        ? readConfig(json)
        : unusableConfig('It must be a JSON object, such as { "version": 1 }.');
}

export function unusableConfig(reason: string): ParsedConfig {
    return {
        settings: DEFAULT_SETTINGS,
        problems: [`${reason} The defaults apply.`],
    };
}

function readConfig(json: Record<string, unknown>): ParsedConfig {
    const problems: string[] = [];
    let settings = DEFAULT_SETTINGS;
    // A deployment with its own targets must not start calling third parties after an upgrade.
    let endpoints = "targets" in json ? NO_ENDPOINTS : {};
    let timeoutGiven = false;
    for (const [key, value] of Object.entries(json)) {
        const output = OUTPUT_KEYS.find((known) => known === key);
        if (key === "version") {
            if (value !== CONFIG_VERSION) {
                problems.push(
                    `version is ${quote(value)}, but this NetWatch knows only ${CONFIG_VERSION}. It reads the keys that it knows.`,
                );
            }
        } else if (Object.hasOwn(PLAIN_KEYS, key)) {
            const fault = faultIn(
                PLAIN_KEYS[key as keyof typeof PLAIN_KEYS],
                value,
            );
            if (fault)
                problems.push(
                    `${key} ${fault}, so ${quote(value)} was ignored.`,
                );
            else settings = { ...settings, [key]: value };
            timeoutGiven ||= !fault && key === "timeoutMs";
        } else if (key === "plan") {
            const fault = v.is(RECORD, value)
                ? faultIn(SPEED_PLAN, value)
                : "it must be an object";
            if (fault && value !== false)
                problems.push(`plan was ignored: ${fault}.`);
            if (!fault)
                settings = { ...settings, plan: v.parse(SPEED_PLAN, value) };
        } else if (key === "targets") {
            settings = { ...settings, targets: readTargets(value, problems) };
        } else if (isEndpointKey(key)) {
            const fault = endpointFault(key, value);
            if (fault) problems.push(`${key} ${fault}, so it is off.`);
            endpoints = { ...endpoints, [key]: fault ? false : value };
        } else if (output) {
            const fault = outputFault(output, value);
            if (fault) problems.push(`${key} ${fault}, so it is off.`);
            else if (typeof value === "string")
                settings = {
                    ...settings,
                    outputs: { ...settings.outputs, [key]: value },
                };
        } else if (key !== "$schema") {
            problems.push(`${quote(key)} ${UNKNOWN_KEY}`);
        }
    }
    const capMs = cappedTimeoutMs(settings);
    if (timeoutGiven && capMs < settings.timeoutMs) {
        problems.push(
            `timeoutMs is capped at half of intervalMs: ${capMs} instead of ${settings.timeoutMs}.`,
        );
    }
    return { settings: { ...settings, endpoints }, problems };
}

function readTargets(value: unknown, problems: string[]): Settings["targets"] {
    const entries = jsonEntries(value, "targets");
    if (!entries) {
        problems.push(
            "targets must be a list or a string. The default targets apply.",
        );
        return DEFAULT_SETTINGS.targets;
    }
    const list = collectTargets(entries.slice(0, MAX_ENTRIES));
    if (
        list.targets.length > CONFIG.maxTargets ||
        entries.length > MAX_ENTRIES
    ) {
        problems.push(
            `targets: ${TOO_MANY_TARGETS}. The rest are not watched.`,
        );
    }
    problems.push(...list.problems);
    return list.targets.slice(0, CONFIG.maxTargets);
}

/** The settings as the object that config.json holds. */
export function configOf(settings: Settings): object {
    return {
        version: CONFIG_VERSION,
        intervalMs: settings.intervalMs,
        timeoutMs: cappedTimeoutMs(settings),
        detectGateway: settings.detectGateway,
        targets: settings.targets.map(
            ({ name, url, role, method, pinned }) => ({
                name,
                url,
                role,
                ...(method !== "HEAD" && { method }),
                ...(pinned && { pinned }),
            }),
        ),
    };
}
