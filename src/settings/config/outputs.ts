// Where NetWatch reports to. The addresses are secrets, so no message repeats one.
import * as v from "valibot";
import { faultIn } from "../stored/stored-json";
import { OUTPUT_ADDRESS } from "./endpoints";

export const OUTPUT_NAMES = ["webhook", "heartbeat", "metrics"] as const;
export type OutputName = (typeof OUTPUT_NAMES)[number];

export const WEBHOOK_FORMATS = [
    "discord",
    "slack",
    "telegram",
    "gotify",
    "teams",
    "text",
    "json",
] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];
export const MAX_DESTINATIONS = 8;

const SCHEMAS = {
    site: v.message(
        v.pipe(v.string(), v.maxLength(200)),
        "must be text of at most 200 characters",
    ),
    webhookFormat: v.message(
        v.picklist(WEBHOOK_FORMATS),
        "must be json, text, discord, slack, telegram, gotify or teams",
    ),
    webhookUrl: OUTPUT_ADDRESS,
    heartbeatUrl: OUTPUT_ADDRESS,
    metricsUrl: OUTPUT_ADDRESS,
};
export type OutputKey = keyof typeof SCHEMAS;
export const OUTPUT_KEYS = Object.keys(SCHEMAS) as OutputKey[];
/** An empty value is off. */
export type OutputSettings = { readonly [Key in OutputKey]?: string } & {
    /** The user's, beyond the first. */
    readonly webhooks?: readonly Destination[];
};

/** One webhook. That of `webhookUrl` has an empty id. */
export interface Destination {
    readonly id: string;
    readonly url: string;
    readonly format?: string;
}

export function destinationsOf({
    webhookUrl,
    webhookFormat,
    webhooks = [],
}: OutputSettings): Destination[] {
    return [
        ...(webhookUrl
            ? [{ id: "", url: webhookUrl, format: webhookFormat }]
            : []),
        ...webhooks,
    ];
}

/** What is wrong with a value for this key, or null if nothing is. */
export function outputFault(key: OutputKey, value: unknown): string | null {
    return value === "" || value === false
        ? null
        : faultIn(SCHEMAS[key], value);
}
