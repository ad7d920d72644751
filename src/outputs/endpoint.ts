import { addressSpaceOf } from "../model/address-space";
import { PLAIN_REQUEST } from "../measure/requests/fetch-transport";
import { isMixedContent } from "../measure/requests/mixed-content";

/** Without a body it is a GET, which does no harm if it arrives twice. */
export interface OutputRequest {
    readonly body?: string;
    /** They must make the browser ask the server first, unless there is a `harmlessBody`. */
    readonly headers?: Record<string, string>;
    readonly harmlessBody?: string;
    readonly waitMs?: number;
}

export interface Delivery {
    /** `refused` will never be taken. `deferred` and `unreached` may be, later. */
    readonly outcome:
        "confirmed" | "unconfirmed" | "refused" | "deferred" | "unreached";
    readonly text: string;
    readonly retryAfterMs?: number;
}

const WAIT_MS = 10_000;
/** A server is asked again this often whether it lets the page read its answers. */
const OPAQUE_FOR_MS = 600_000;
const UNCONFIRMED: Delivery = {
    outcome: "unconfirmed",
    text: "Sent, not confirmed: this server's answer cannot be read.",
};
const HINTS: Record<number, string> = {
    401: " Check the token or password.",
    403: " Check the token or password.",
    404: " Check the address.",
};

/**
 * One output's server. A request whose answer the browser hides fails just like one
 * that never left. So the first try is one that delivers nothing if it fails, and
 * only then does the request go in the mode that needs no answer.
 */
export class Endpoint {
    private opaqueSinceMs = -Infinity;
    private readonly url: URL;
    private readonly authorization: Record<string, string> | null;

    /** Once a server is `readable`, an answer that is not comes from a proxy before it, and is a failure. */
    constructor(
        readonly address: string,
        public readable = false,
    ) {
        this.url = new URL(address);
        const { username, password } = this.url;
        const bytes = `${username}:${password}`.replace(
            /%([\da-f]{2})/gi,
            (_, hex: string) => String.fromCharCode(parseInt(hex, 16)),
        );
        this.authorization =
            username || password
                ? { Authorization: `Basic ${btoa(bytes)}` }
                : null;
        this.url.username = this.url.password = "";
    }

    /** Never rejects. With `insist`, a GET is repeated rather than left in doubt. */
    async send(request: OutputRequest, insist = false): Promise<Delivery> {
        try {
            if (this.readable || this.authorization)
                return await this.ask(request);
            if (Math.abs(Date.now() - this.opaqueSinceMs) > OPAQUE_FOR_MS) {
                const { harmlessBody: body = request.body } = request;
                const tried = await this.ask({ ...request, body }).catch(
                    (error: unknown) => {
                        if (error instanceof TypeError) return null;
                        throw error;
                    },
                );
                if (tried)
                    return body === request.body || tried.outcome === "deferred"
                        ? tried
                        : await this.ask(request);
                this.opaqueSinceMs = Date.now();
                if (request.body === undefined && !insist) return UNCONFIRMED;
            }
            await this.fetch(request, { mode: "no-cors" });
            return UNCONFIRMED;
        } catch (error) {
            this.opaqueSinceMs = -Infinity;
            return {
                outcome: "unreached",
                text: `Not sent: ${this.causeOf(error)}.`,
            };
        }
    }

    private async ask(request: OutputRequest): Promise<Delivery> {
        // A redirect would turn the POST into a GET, and a sign-in page would confirm it.
        const redirect = request.body === undefined ? "follow" : "manual";
        const response = await this.fetch(request, {
            redirect,
            headers: { ...request.headers, ...this.authorization },
        });
        this.readable = true;
        return deliveryOf(response, Date.now());
    }

    private async fetch(
        { body, waitMs = WAIT_MS }: OutputRequest,
        options: RequestInit,
    ): Promise<Response> {
        const response = await fetch(this.url, {
            ...PLAIN_REQUEST,
            method: body === undefined ? "GET" : "POST",
            body,
            priority: "low",
            signal: AbortSignal.timeout(waitMs),
            ...options,
        });
        // It could repeat the address or a token, so it is never read.
        response.body?.cancel().catch(() => undefined);
        return response;
    }

    private causeOf(error: unknown): string {
        if (!(error instanceof TypeError))
            return "the server did not answer in time";
        if (isMixedContent(this.url.href, location.href))
            return `the server was not reached. This page is on HTTPS, so the browser blocks plain HTTP${addressSpaceOf(this.url.hostname) === "local" ? " unless it grants the local network permission" : ""}`;
        return `the server was not reached${this.authorization ? ", or lacks the CORS headers that a password needs" : ""}`;
    }
}

function deliveryOf(
    { ok, status, type, headers }: Response,
    nowMs: number,
): Delivery {
    if (ok) return { outcome: "confirmed", text: "Delivered." };
    if (type === "opaqueredirect")
        return {
            outcome: "deferred",
            text: "Not taken: the server redirects. Use the final address.",
        };
    const text = `the server answered ${status}.${HINTS[status] ?? ""}`;
    if ([400, 413, 415, 422].includes(status))
        return { outcome: "refused", text: `Refused: ${text}` };
    const after = headers.get("retry-after") ?? "";
    const askedMs = /^\d+$/.test(after)
        ? 1000 * Number(after)
        : Date.parse(after) - nowMs;
    // Across origins the header is hidden, unless the server exposes it.
    const retryAfterMs =
        askedMs >= 0 ? askedMs : status === 429 ? 60_000 : undefined;
    return { outcome: "deferred", text: `Not taken: ${text}`, retryAfterMs };
}
