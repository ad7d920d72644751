import { fitted, isHost, JSON_HEADERS, type Format } from "./format";

const MAX_LENGTH = 2000;
const SUPPRESS_EMBEDS = 4;
/** What begins markup, a mention or a link, each followed by any other letter. */
const PIECES =
    /([\\*_~`|<>[\]@]|^ *[#-]|(?<=:)\/(?=\/)|(?<=discord)\.)|[^]/gimu;

export const discord: Format = {
    owns: (url) => isHost(url, "discord.com", "discordapp.com"),
    // With no version, Discord answers as version 6, whose retry_after is in milliseconds.
    complete(url) {
        if (discord.owns(url))
            url.pathname = url.pathname
                .replace(/^\/api(\/v\d+)?\//, "/api/v10/")
                .replace(/\/slack\/?$/, "");
    },
    // A channel takes 30 messages a minute.
    gapMs: 2100,
    request: ({ text }) => ({
        body: JSON.stringify({
            content: fitted(
                [...text.matchAll(PIECES)].map(([piece, special]) =>
                    special ? `\\${piece.trim()}` : piece,
                ),
                MAX_LENGTH,
            ),
            allowed_mentions: { parse: [] },
            flags: SUPPRESS_EMBEDS,
        }),
        headers: JSON_HEADERS,
        unreadable: "unreached",
        advice: {
            401: "Copy the webhook's whole address again.",
            404: "The webhook was deleted. Make a new one in the channel's settings.",
        },
    }),
};
