import {
    isForwarded,
    WEBHOOK_FORMATS,
    type Destination,
    type WebhookFormat,
} from "../../settings/config/outputs";
import { discord } from "./discord";
import type { Format } from "./format";
import { gotify } from "./gotify";
import { json } from "./json";
import { plain } from "./plain";
import { slack } from "./slack";
import { teams } from "./teams";
import { telegram } from "./telegram";

export const FORMATS: Record<WebhookFormat, Format> = {
    discord,
    slack,
    telegram,
    gotify,
    teams,
    text: plain,
    json,
};

/** A forwarded address names the format of the one that it stands for. */
export function formatOf({
    url,
    format,
}: Omit<Destination, "id">): WebhookFormat {
    const fits = (name: WebhookFormat): boolean =>
        isForwarded(url)
            ? url.endsWith(`=${name}`)
            : FORMATS[name].owns(new URL(url));
    return (
        WEBHOOK_FORMATS.find((name) => name === format) ??
        WEBHOOK_FORMATS.find(fits) ??
        "json"
    );
}

/** Where the messages for a webhook's address are posted. */
export function postingAddress(destination: Omit<Destination, "id">): string {
    if (isForwarded(destination.url)) return destination.url;
    const url = new URL(destination.url);
    FORMATS[formatOf(destination)].complete?.(url);
    return url.href;
}
