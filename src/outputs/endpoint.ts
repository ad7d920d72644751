import { PLAIN_REQUEST } from "../measure/requests/fetch-transport";
import { mixedContentOptions } from "../measure/requests/local-route";
import { isMixedContent } from "../measure/requests/mixed-content";
import type { Clock } from "../measure/time/clock";
import { addressSpaceOf } from "../model/address-space";
import { familyOf } from "../model/operator";
import {
    FORWARD_HEADER,
    isForwarded,
    RECEIVER_STATUS_HEADER,
} from "../settings/config/outputs";
import { answerOf, deliveryOf, type Delivery } from "./delivery";
import { serverAddress } from "./server-address";

/** Without a body it is a GET, which does no harm if it arrives twice. */
export interface OutputRequest {
    readonly body?: string;
    /** In place of the output's own address. */
    readonly url?: string;
    /** They must make the browser ask the server first, unless there is a `harmlessBody` or an `unreadable`. */
    readonly headers?: Record<string, string>;
    readonly harmlessBody?: string;
    readonly waitMs?: number;
    /**
     * Set where the request can go in one way only: what it means if no answer can be read.
     * The last two apply if the server is there all the same.
     */
    readonly unreadable?: "unreached" | "sent" | { readonly refusal: string };
    /** What to change, by status. */
    readonly advice?: Record<number, string>;
}

const WAIT_MS = 10_000;
/** A server is asked again this often whether it lets the page read its answers. */
const OPAQUE_FOR_MS = 600_000;
const UNCONFIRMED: Delivery = {
    outcome: "unconfirmed",
    text: "Sent, not confirmed: this server's answer cannot be read.",
};

/**
 * One output's server. A request whose answer the browser hides fails just like one
 * that never left. So the first try is one that delivers nothing if it fails, and
 * only then does the request go in the mode that needs no answer.
 */
export class Endpoint {
    /** Once a server is readable, an answer that is not comes from a proxy before it, and is a failure. */
    readable = false;
    private opaqueSinceMs = -Infinity;
    private readonly url: URL;
    private readonly authorization: string | null;

    constructor(
        readonly address: string,
        private readonly clock: Clock,
    ) {
        ({ url: this.url, authorization: this.authorization } = serverAddress(
            address,
            location.href,
        ));
    }

    /** Never rejects. With `insist`, a GET is repeated rather than left in doubt. */
    async send(request: OutputRequest, insist = false): Promise<Delivery> {
        try {
            if (isForwarded(this.address)) return await this.forward(request);
            if (request.unreadable) return await this.sendOnce(request);
            if (this.readable || this.authorization)
                return await this.ask(request);
            if (
                Math.abs(this.clock.wallMs() - this.opaqueSinceMs) >
                OPAQUE_FOR_MS
            ) {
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
                this.opaqueSinceMs = this.clock.wallMs();
                if (request.body === undefined && !insist) return UNCONFIRMED;
            }
            void (
                await this.fetch(request, { mode: "no-cors" })
            ).body?.cancel();
            return UNCONFIRMED;
        } catch (error) {
            this.opaqueSinceMs = -Infinity;
            return {
                outcome: "unreached",
                text: `Not sent: ${this.causeOf(error)}.`,
            };
        }
    }

    /** Through this page's server, which keeps the address and tells the receiver's status. */
    private async forward(request: OutputRequest): Promise<Delivery> {
        const response = await this.fetch(
            { ...request, url: this.url.href },
            {
                redirect: "manual",
                // A login proxy may stand before that server.
                credentials: "same-origin",
                headers: { ...request.headers, [FORWARD_HEADER]: "1" },
            },
        );
        const { status, retryAfter } = await answerOf(
            response,
            request.body === undefined,
        );
        const told = Number(response.headers.get(RECEIVER_STATUS_HEADER));
        if (told)
            return deliveryOf(
                { status: status === 404 ? status : told, retryAfter },
                this.clock.wallMs(),
                request.advice,
            );
        if (status === 502 || status === 504)
            return {
                outcome: "unreached",
                text: "Not sent: this page's server could not reach the address. Its log says why.",
            };
        return {
            outcome: "deferred",
            text: `Not sent: this page's server would not forward it${status ? ` (${status})` : ""}. Sign in or reload, if that goes on.`,
        };
    }

    private async sendOnce(request: OutputRequest): Promise<Delivery> {
        const { unreadable } = request;
        try {
            return await this.ask(request);
        } catch (error) {
            if (
                !(error instanceof TypeError) ||
                unreadable === "unreached" ||
                (this.readable && unreadable === "sent")
            )
                throw error;
            await this.fetch(
                { url: this.url.origin },
                { mode: "no-cors", method: "HEAD" },
            );
            return typeof unreadable === "object"
                ? {
                      outcome: "deferred",
                      text: `Not taken: ${unreadable.refusal}`,
                  }
                : UNCONFIRMED;
        }
    }

    private async ask(request: OutputRequest): Promise<Delivery> {
        // A redirect would turn the POST into a GET, and a sign-in page would confirm it.
        const redirect = request.body === undefined ? "follow" : "manual";
        const response = await this.fetch(request, {
            redirect,
            headers: {
                ...request.headers,
                ...(this.authorization && {
                    Authorization: this.authorization,
                }),
            },
        });
        this.readable = true;
        return deliveryOf(
            await answerOf(response, request.body === undefined),
            this.clock.wallMs(),
            request.advice,
        );
    }

    private fetch(
        { url = this.url.href, body, waitMs = WAIT_MS }: OutputRequest,
        options: RequestInit,
    ): Promise<Response> {
        const limit = new AbortController();
        // Never cancelled, since it bounds the reading of the body too.
        this.clock.after(waitMs, () => limit.abort());
        return fetch(serverAddress(url).url, {
            ...mixedContentOptions(url),
            ...PLAIN_REQUEST,
            method: body === undefined ? "GET" : "POST",
            body,
            priority: "low",
            signal: limit.signal,
            ...options,
        });
    }

    private causeOf(error: unknown): string {
        if (!(error instanceof TypeError))
            return "the server did not answer in time";
        if (isMixedContent(this.url.href, location.href))
            return `the server was not reached. This page is on HTTPS, so the browser blocks plain HTTP${addressSpaceOf(this.url.hostname) === "local" || !familyOf(this.url.href) ? " unless the server is on your own network and you grant the local network permission" : ""}`;
        if (this.authorization?.startsWith("Token"))
            return "the server was not reached, or it is an InfluxDB 3 that refused the token or the database. That hides its errors from a page";
        return `the server was not reached${this.authorization ? ", or lacks the CORS headers that a password needs. For InfluxDB 2 or 3, write to /api/v2/write" : ""}`;
    }
}
