export interface Delivery {
    /** `refused` will never be taken. `deferred` and `unreached` may be, later. */
    readonly outcome:
        "confirmed" | "unconfirmed" | "refused" | "deferred" | "unreached";
    readonly text: string;
    readonly retryAfterMs?: number;
}

const ADVICE: Record<number, string> = {
    401: "Check the token or password.",
    403: "Check the token or password.",
    404: "Check the address.",
};
const TOO_MANY = 429;
const USUAL_WAIT_MS = 60_000;

/** The hosted Healthchecks answers 200 whatever the address. */
const NO_CHECK = "OK (not found)";
const MAX_BODY_BYTES = 4096;

/** All that is read of an answer. The rest of it could repeat the address or a token. */
export interface Answer {
    readonly status: number;
    /** Seconds or a date. */
    readonly retryAfter: string;
}

export async function answerOf(
    { status, headers, body }: Response,
    isBeat: boolean,
): Promise<Answer> {
    const reader = body?.getReader();
    const start =
        status === TOO_MANY || isBeat
            ? await reader?.read().catch(() => undefined)
            : undefined;
    reader?.cancel().catch(() => undefined);
    const text = new TextDecoder().decode(
        start?.value?.subarray(0, MAX_BODY_BYTES),
    );
    return {
        status: text === NO_CHECK ? 404 : status,
        // Discord and Telegram give the seconds in the body. Across origins the header is hidden, unless the server exposes it.
        retryAfter:
            /"retry_after"\s*:\s*([\d.]+)/.exec(text)?.[1] ??
            headers.get("retry-after") ??
            "",
    };
}

export function deliveryOf(
    { status, retryAfter: after }: Answer,
    nowMs: number,
    advice: Record<number, string> = {},
): Delivery {
    if (status >= 200 && status < 300)
        return { outcome: "confirmed", text: "Delivered." };
    // A redirect that the browser did not follow has the status 0.
    if (status < 400)
        return {
            outcome: "deferred",
            text: "Not taken: the server redirects. Use the final address.",
        };
    const text =
        `the server answered ${status}. ${advice[status] ?? ADVICE[status] ?? ""}`.trim();
    if ([400, 413, 415, 422].includes(status))
        return { outcome: "refused", text: `Refused: ${text}` };

    const askedMs = /^[\d.]+$/.test(after)
        ? Math.ceil(1000 * Number(after))
        : Date.parse(after) - nowMs;
    const retryAfterMs =
        askedMs >= 0
            ? askedMs
            : status === TOO_MANY
              ? USUAL_WAIT_MS
              : undefined;
    return { outcome: "deferred", text: `Not taken: ${text}`, retryAfterMs };
}
