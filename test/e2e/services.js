// Stand-ins that refuse what the real services are documented to refuse, preflights included.

const CORS = { "access-control-allow-origin": "*" };
const PREFLIGHT = {
    ...CORS,
    "access-control-allow-headers": "authorization, content-type",
};
const isType = ({ headers }, type) => headers["content-type"]?.startsWith(type);
const formOf = (request, body) =>
    Object.fromEntries(
        new URLSearchParams(
            isType(request, "application/x-www-form-urlencoded") ? body : "",
        ),
    );
const within = (text, most) =>
    typeof text === "string" && text.length > 0 && text.length <= most;

/** Each gives [status, headers, the text that it took]. */
const SERVICES = {
    "discord.com"(request, body) {
        if (request.method === "OPTIONS") return [204, PREFLIGHT];
        const { content } = isType(request, "application/json")
            ? JSON.parse(body)
            : {};
        return within(content, 2000) ? [204, CORS, content] : [400, CORS];
    },
    "hooks.slack.com"(request, body) {
        if (request.method !== "POST") return [400, {}];
        const { text } = JSON.parse(body);
        return within(text, 40_000) ? [200, CORS, text] : [400, CORS];
    },
    "api.telegram.org"(request, body) {
        if (request.method === "OPTIONS") return [501, {}];
        const { chat_id: chat, text } = formOf(request, body);
        return /\/sendMessage(\?|$)/.test(request.url) &&
            chat &&
            within(text, 4096)
            ? [200, CORS, text]
            : [400, CORS];
    },
    "gotify.test"(request, body, { allowed }) {
        if (request.headers.origin && !allowed) return [403, {}];
        if (request.method !== "POST") return [204, CORS];
        const { message } = formOf(request, body);
        return message ? [200, CORS, message] : [400, CORS];
    },
    "a.webhook.office.com"(request, body) {
        if (request.method === "OPTIONS") return [204, PREFLIGHT];
        const [card] =
            (isType(request, "application/json") &&
                JSON.parse(body).attachments) ||
            [];
        return card?.content.type === "AdaptiveCard" && body.length < 28_000
            ? [202, CORS, card.content.body[0].inlines[0].text]
            : [400, CORS];
    },
    /** As InfluxDB 3, whose errors have no CORS headers. */
    "influx.test"(request, body) {
        if (!request.url.startsWith("/api/v2/write")) return [404, {}];
        if (request.method === "OPTIONS") return [204, PREFLIGHT];
        if (request.headers.authorization !== "Token secret") return [401, {}];
        return /^\w+\S* \S+ \d+$/m.test(body) ? [204, CORS, body] : [400, {}];
    },
};

/** Returns each one's state, whose `got` has the texts that it took. While it is `down`, it hangs. */
export function mountServices(internet) {
    return Object.fromEntries(
        Object.entries(SERVICES).map(([host, answer]) => {
            const state = { got: [], allowed: false, down: false };
            internet.mount(host, async (request, response) => {
                if (state.down) return;
                const [status, headers, text] = answer(
                    request,
                    Buffer.concat(await request.toArray()).toString(),
                    state,
                );
                if (text) state.got.push(text);
                response.writeHead(status, headers).end();
            });
            return [host, state];
        }),
    );
}
