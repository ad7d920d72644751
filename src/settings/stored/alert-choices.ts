// Kept apart from the other settings: an
// older NetWatch would drop what it does not know whenever it saved those.
import * as v from "valibot";
import { CAUSES, SYMPTOMS } from "../../model/fault";
import {
    OUTPUT_KEYS,
    outputFault,
    type OutputSettings,
} from "../config/outputs";
import type { Deployment } from "../settings";
import { writeStored } from "./local-store";
import { isNewerThan, readJson } from "./stored-json";

const KEY = "alerts";
const VERSION = 3;
export const RANGES = {
    afterS: [0, 3600],
    overMs: [1, 10_000],
    forS: [10, 3600],
    speedPercent: [1, 100],
    speedTests: [0, 10],
} as const;

const within = ([min, max]: readonly [
    number,
    number,
]): v.GenericSchema<number> =>
    v.pipe(v.number(), v.minValue(min), v.maxValue(max));

const LIMIT = v.object({
    targetId: v.string(),
    overMs: within(RANGES.overMs),
    forS: within(RANGES.forS),
});

export const DEFAULT_CAUSES = CAUSES.filter((cause) => cause !== "service");

/** A damaged part falls back to its default, and leaves the others alone. */
const CHOICES = v.object({
    causes: v.fallback(v.array(v.picklist(CAUSES)), DEFAULT_CAUSES),
    symptoms: v.fallback(v.array(v.picklist(SYMPTOMS)), [...SYMPTOMS]),
    afterS: v.fallback(within(RANGES.afterS), 0),
    limits: v.fallback(v.array(LIMIT), []),
    /** So many load tests in a row under this share of the plan. None is off. */
    speedTests: v.fallback(within(RANGES.speedTests), 3),
    speedPercent: v.fallback(within(RANGES.speedPercent), 70),
    /** In minutes from local midnight. */
    quietHours: v.fallback(
        v.nullable(
            v.object({ from: within([0, 1439]), to: within([0, 1439]) }),
        ),
        null,
    ),
    digest: v.fallback(v.picklist(["off", "daily", "weekly"]), "off"),
    webhooks: v.fallback(
        v.array(
            v.object({
                id: v.string(),
                url: v.string(),
                format: v.optional(v.string()),
            }),
        ),
        [],
    ),
    /** Only what differs from config.json. */
    outputs: v.fallback(v.record(v.picklist(OUTPUT_KEYS), v.string()), {}),
});

export type AlertChoices = v.InferOutput<typeof CHOICES>;
export type Limit = v.InferOutput<typeof LIMIT>;

export const DEFAULT_CHOICES: AlertChoices = v.parse(CHOICES, {});

export function parseAlertChoices(json: unknown): AlertChoices {
    if (!v.is(v.object({ version: v.picklist([2, VERSION]) }), json))
        return DEFAULT_CHOICES;
    const choices = v.parse(CHOICES, json);
    // Whoever wanted every fault of the connection in version 2 wants the kinds that came later too.
    const everyFault =
        json.version === 2 &&
        DEFAULT_CAUSES.every(
            (cause) => cause === "route" || choices.causes.includes(cause),
        );
    return everyFault
        ? {
              ...choices,
              causes: CAUSES.filter(
                  (cause) =>
                      cause === "route" || choices.causes.includes(cause),
              ),
          }
        : choices;
}

/** Read afresh each time, so that all tabs agree. */
export const loadAlertChoices = (): AlertChoices =>
    parseAlertChoices(readJson(KEY));

/** Returns why they could not be saved, or null. */
export function saveAlertChoices(
    changes: Partial<AlertChoices>,
): string | null {
    if (isNewerThan(VERSION, readJson(KEY)))
        return "Your alert settings come from a newer NetWatch, and were left untouched.";
    const text = JSON.stringify({
        version: VERSION,
        ...loadAlertChoices(),
        ...changes,
    });
    return writeStored(KEY, text)
        ? null
        : "This browser's storage is full or blocked, so that was not saved.";
}

/** config.json's outputs, with the user's over them. */
export function outputsOf(
    { outputs }: Deployment,
    choices: AlertChoices,
): OutputSettings {
    const all = { ...outputs, ...choices.outputs };
    const webhooks = choices.webhooks.filter(
        ({ url }) => url && !outputFault("webhookUrl", url),
    );
    return {
        ...Object.fromEntries(
            OUTPUT_KEYS.flatMap((key) =>
                all[key] && !outputFault(key, all[key])
                    ? [[key, all[key]]]
                    : [],
            ),
        ),
        ...(webhooks.length > 0 && { webhooks }),
    };
}
