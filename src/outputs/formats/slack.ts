import { discord } from "./discord";
import { fitted, isHost, JSON_HEADERS, type Format } from "./format";

/** Slack takes more, but then splits the message. */
const MAX_LENGTH = 4000;
const ESCAPES: Record<string, string> = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
};
const GONE =
    "The webhook was removed, or its channel archived. Make a new one.";

export const slack: Format = {
    owns: (url) => isHost(url, "hooks.slack.com", "hooks.slack-gov.com"),
    complete(url) {
        if (!discord.owns(url)) return;
        discord.complete?.(url);
        url.pathname += "/slack";
    },
    gapMs: 1100,
    request: ({ text }, url) => ({
        body: JSON.stringify({
            text: fitted(
                [...text].map((letter) => ESCAPES[letter] ?? letter),
                MAX_LENGTH,
            ),
            mrkdwn: false,
            parse: "none",
            link_names: false,
            unfurl_links: false,
            unfurl_media: false,
        }),
        // Slack refuses the preflight that this header causes, and Discord's /slack refuses any other type.
        ...((!url || discord.owns(url)) && { headers: JSON_HEADERS }),
        // Other servers take this format too, and may hide their answer.
        unreadable:
            url && (slack.owns(url) || discord.owns(url))
                ? "unreached"
                : "sent",
        advice: {
            403: "Copy the webhook's whole address again.",
            404: GONE,
            410: GONE,
        },
    }),
};
