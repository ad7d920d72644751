import { fitted, isHost, type Format } from "./format";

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
    owns: (url) =>
        isHost(url, "hooks.slack.com", "hooks.slack-gov.com") ||
        (isHost(url, "discord.com", "discordapp.com") &&
            url.pathname.endsWith("/slack")),
    gapMs: 1100,
    // It refuses a preflight, so this has no header that would cause one.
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
        // Other servers take this format too, and may hide their answer.
        unreadable: slack.owns(url) ? "unreached" : "sent",
        advice: {
            403: "Copy the webhook's whole address again.",
            404: GONE,
            410: GONE,
        },
    }),
};
