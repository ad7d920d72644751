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

/** NetWatch's own servers keep an output's address, and forward what the page sends to this path. */
export const forwardedPath = (name: OutputName): string => `outputs/${name}`;
/** A page of another origin cannot send this header without asking first, which is never granted. */
export const FORWARD_HEADER = "NetWatch-Output";
/** The receiver's status. An answer without it is the forwarding server's own. */
export const RECEIVER_STATUS_HEADER = "NetWatch-Receiver-Status";

export const isForwarded = (value: unknown): boolean =>
    typeof value === "string" &&
    /^outputs\/(webhook|heartbeat|metrics)(\?format=\w+)?$/.test(value);

/** config.json's outputs, with the user's over them. */
export function outputsOf(
    deployed: OutputSettings | undefined,
    chosen: { outputs: OutputSettings; webhooks: readonly Destination[] },
): OutputSettings {
    const all = { ...deployed, ...chosen.outputs };
    const webhooks = chosen.webhooks.filter(
        ({ url }) => url && !outputFault("webhookUrl", url),
    );
    return {
        ...Object.fromEntries(
            OUTPUT_KEYS.flatMap((key) =>
                all[key] &&
                (isForwarded(all[key]) || !outputFault(key, all[key]))
                    ? [[key, all[key]]]
                    : [],
            ),
        ),
        ...(webhooks.length > 0 && { webhooks }),
    };
}
