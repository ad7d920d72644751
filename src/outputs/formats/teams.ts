import {
    byteLength,
    fitted,
    isHost,
    JSON_HEADERS,
    type Format,
} from "./format";

/** A whole message may take about 28 KB, and escaping can double a text. */
const MAX_BYTES = 12_000;

export const teams: Format = {
    owns: (url) =>
        isHost(
            url,
            "webhook.office.com",
            "logic.azure.com",
            "api.powerplatform.com",
            "api.powerautomate.com",
            "flow.microsoft.com",
        ),
    gapMs: 1100,
    request({ text }) {
        // Unlike a TextBlock, a TextRun has no Markdown. It still reads {{DATE()}} and the like.
        const body = fitted(
            [...text.replace(/\{(?=\{)/g, "{ ")],
            MAX_BYTES,
            byteLength,
        )
            .split("\n")
            .filter(Boolean)
            .map((line) => ({
                type: "RichTextBlock",
                inlines: [{ type: "TextRun", text: line }],
            }));
        const content = { type: "AdaptiveCard", version: "1.2", body };
        return {
            body: JSON.stringify({
                type: "message",
                attachments: [
                    {
                        contentType: "application/vnd.microsoft.card.adaptive",
                        content,
                    },
                ],
            }),
            headers: JSON_HEADERS,
            advice: {
                401: "Copy the workflow's whole address again, and let anyone trigger it.",
                404: "The workflow was deleted or turned off.",
            },
        };
    },
};
