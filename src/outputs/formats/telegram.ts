import { fitted, FORM_HEADERS, isHost, type Format } from "./format";

const MAX_LENGTH = 4096;
const TOKEN = "Check the bot's token in the address.";

export const telegram: Format = {
    owns: (url) => isHost(url, "api.telegram.org"),
    // A group takes 20 messages a minute.
    gapMs: 3100,
    complete(url) {
        url.pathname = url.pathname.replace(
            /(\/bot[^/]+)\/?$/,
            "$1/sendMessage",
        );
        url.searchParams.delete("parse_mode");
    },
    request(message, url) {
        const text = fitted([...message.text], MAX_LENGTH);
        const form = new URLSearchParams(url?.search);
        form.set("text", text);
        // Telegram finds mentions, commands and links in any text but code.
        form.set(
            "entities",
            JSON.stringify([{ type: "code", offset: 0, length: text.length }]),
        );
        form.set("link_preview_options", JSON.stringify({ is_disabled: true }));
        return {
            body: form.toString(),
            headers: FORM_HEADERS,
            unreadable: url && telegram.owns(url) ? "unreached" : "sent",
            advice: {
                400: "End the address with /sendMessage?chat_id= and the chat's id, and write to the bot once.",
                401: TOKEN,
                403: "The bot was blocked, or removed from the chat.",
                404: TOKEN,
            },
        };
    },
};
