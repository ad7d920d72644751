import type { Alert } from "../../model/alert";
import type { WebhookEvent } from "../../wording/alerts";
import type { OutputRequest } from "../endpoint";

/** What is sent, before it has a service's form. */
interface Message {
    readonly event: WebhookEvent;
    readonly alert: Alert;
    readonly site: string | undefined;
    /** All of it in plain sentences, the site's name included. */
    readonly text: string;
}

export interface Format {
    /** Whether an address is plainly this service's. */
    readonly owns: (url: URL) => boolean;
    /** Makes an address as people copy it into the one that takes messages. */
    readonly complete?: (url: URL) => void;
    /** The address is null where this page's server keeps it. */
    readonly request: (message: Message, url: URL | null) => OutputRequest;
    /** The least time between two messages that keeps within the service's rate. */
    readonly gapMs?: number;
}

export const isHost = ({ hostname }: URL, ...domains: string[]): boolean =>
    domains.some(
        (domain) => hostname === domain || hostname.endsWith(`.${domain}`),
    );

/** Joins the pieces for as long as they fit, so that no letter or escape is cut in two. */
export function fitted(
    pieces: readonly string[],
    limit: number,
    sizeOf = (text: string): number => text.length,
): string {
    if (sizeOf(pieces.join("")) <= limit) return pieces.join("");
    let left = limit - sizeOf("…");
    const end = pieces.findIndex((piece) => (left -= sizeOf(piece)) < 0);
    return `${pieces.slice(0, end).join("")}…`;
}

export const byteLength = (text: string): number =>
    new TextEncoder().encode(text).length;

export const JSON_HEADERS = { "Content-Type": "application/json" };
export const FORM_HEADERS = {
    "Content-Type": "application/x-www-form-urlencoded",
};
