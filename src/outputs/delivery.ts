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

/** Of the body, only a number is ever read: it could repeat the address or a token. */
export async function deliveryOf(
    response: Response,
    nowMs: number,
    advice: Record<number, string> = {},
): Promise<Delivery> {
    const { ok, status, type, headers } = response;
    const body =
        status === TOO_MANY ? await response.text().catch(() => "") : "";
    response.body?.cancel().catch(() => undefined);
    if (ok) return { outcome: "confirmed", text: "Delivered." };
    if (type === "opaqueredirect")
        return {
            outcome: "deferred",
            text: "Not taken: the server redirects. Use the final address.",
        };
    const text =
        `the server answered ${status}. ${advice[status] ?? ADVICE[status] ?? ""}`.trim();
    if ([400, 413, 415, 422].includes(status))
        return { outcome: "refused", text: `Refused: ${text}` };

    // Discord and Telegram give the seconds in the body. Across origins the header is hidden, unless the server exposes it.
    const after =
        /"retry_after"\s*:\s*([\d.]+)/.exec(body)?.[1] ??
        headers.get("retry-after") ??
        "";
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
