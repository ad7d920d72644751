// Where NetWatch reports to. The addresses are secrets, so no message repeats one.
import * as v from "valibot";
import { faultIn } from "../stored/stored-json";
import { addressFault } from "./endpoints";

export const OUTPUT_NAMES = ["webhook", "heartbeat", "metrics"] as const;
export type OutputName = (typeof OUTPUT_NAMES)[number];

export const OUTPUT_KEYS = [
    "site",
    "webhookFormat",
    "webhookUrl",
    "heartbeatUrl",
    "metricsUrl",
] as const;
export type OutputKey = (typeof OUTPUT_KEYS)[number];
/** An empty value is off. */
export type OutputSettings = { readonly [Key in OutputKey]?: string };

const PLAIN_KEYS = {
    webhookFormat: v.message(
        v.picklist(["json", "text"]),
        "must be json or text",
    ),
    site: v.message(
        v.pipe(v.string(), v.maxLength(200)),
        "must be text of at most 200 characters",
    ),
};

/** What is wrong with a value for this key, or null if nothing is. */
export function outputFault(key: OutputKey, value: unknown): string | null {
    if (value === "" || value === false) return null;
    if (key === "webhookFormat" || key === "site")
        return faultIn(PLAIN_KEYS[key], value);
    // Unlike a target, an output can have a user name and password.
    return addressFault(
        typeof value === "string" && value.replace(/^(\w+:\/\/)[^/?#]*@/, "$1"),
    );
}
