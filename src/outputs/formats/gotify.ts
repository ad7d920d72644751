import { FORM_HEADERS, type Format } from "./format";

/** From 4 on, its app makes a sound. */
const PRIORITY = { alert: "8", other: "4" };

export const gotify: Format = {
    owns: (url) =>
        /(^|\.)gotify\./.test(url.hostname) ||
        (url.pathname.endsWith("/message") && url.searchParams.has("token")),
    complete(url) {
        if (url.pathname === "/") url.pathname = "/message";
    },
    // It shows a message as plain text unless told otherwise, and has no limit of length or rate.
    request({ text, event }) {
        // Gotify 2 does not start with a bare string.
        const origin = `Set GOTIFY_SERVER_CORS_ALLOWORIGINS to ["${location.origin}"] in Gotify 2, or to ${location.origin} in Gotify 3.`;
        return {
            body: new URLSearchParams({
                title: "NetWatch",
                message: text,
                priority: PRIORITY[event === "alert" ? "alert" : "other"],
            }).toString(),
            headers: FORM_HEADERS,
            unreadable: {
                refusal: `Gotify refuses pages of other origins. ${origin}`,
            },
            advice: {
                401: "End the address with /message?token= and an application's token.",
                403: origin,
            },
        };
    },
};
