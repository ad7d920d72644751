// Passes what the page sends on to an output, whose address stays here. Anyone who can
// open the page can do that too, so it is bounded, and they learn only a status.
import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { answerOf } from "../outputs/delivery";
import { serverAddress } from "../outputs/server-address";
import {
    FORWARD_HEADER,
    RECEIVER_STATUS_HEADER,
    type OutputName,
} from "../settings/config/outputs";

const MAX_BODY_BYTES = 65_536;
/** For each client. A page sends up to 8 requests of metrics a second while it has a backlog. */
const MAX_A_MINUTE = { webhook: 30, heartbeat: 30, metrics: 1200 };
const MAX_OPEN = 64;
/** Less than the page waits, so that it hears why. */
const WAIT_MS = 9000;

export class Forwarder {
    private open = 0;
    private minute = 0;
    private readonly counts = new Map<string, number>();

    /** Never rejects. */
    async forward(
        name: OutputName,
        address: string,
        request: IncomingMessage,
        response: ServerResponse,
    ): Promise<void> {
        const refusal = this.refusalOf(name, request);
        if (refusal)
            return void response
                .writeHead(refusal, { Connection: "close" })
                .end();
        // What the page has given up on, it sends again.
        const ended = new AbortController();
        const timer = setTimeout(() => ended.abort(), WAIT_MS);
        response.on("close", () => ended.abort());
        const { url, authorization } = serverAddress(address);
        const { "content-type": type, title } = request.headers;
        this.open++;
        try {
            const answer = await fetch(url, {
                method: request.method,
                body: name === "heartbeat" ? undefined : await buffer(request),
                headers: {
                    ...(type && { "Content-Type": type }),
                    ...(title && { Title: String(title) }),
                    ...(authorization && { Authorization: authorization }),
                },
                redirect: "manual",
                signal: ended.signal,
            });
            const { status, retryAfter } = await answerOf(
                answer,
                name === "heartbeat",
            );
            if (status >= 300)
                console.error(`netwatch: ${name}Url answered ${status}.`);
            response
                .writeHead(200, {
                    [RECEIVER_STATUS_HEADER]: status,
                    ...(retryAfter && { "Retry-After": retryAfter }),
                })
                .end();
        } catch (error) {
            const { code = "no answer" } =
                (error as { cause?: { code?: string } }).cause ?? {};
            console.error(`netwatch: ${name}Url was not reached (${code}).`);
            response.writeHead(502).end();
        } finally {
            clearTimeout(timer);
            this.open--;
        }
    }

    private refusalOf(
        name: OutputName,
        { method, headers, socket }: IncomingMessage,
    ): number | null {
        if (
            !headers[FORWARD_HEADER.toLowerCase()] ||
            (headers["sec-fetch-site"] ?? "same-origin") !== "same-origin"
        )
            return 403;
        if (method !== (name === "heartbeat" ? "GET" : "POST")) return 405;
        if (headers["transfer-encoding"]) return 411;
        if (Number(headers["content-length"]) > MAX_BODY_BYTES) return 413;
        const minute = Math.floor(performance.now() / 60_000);
        if (minute !== this.minute) this.counts.clear();
        this.minute = minute;
        const key = `${name} ${socket.remoteAddress}`;
        const count = (this.counts.get(key) ?? 0) + 1;
        this.counts.set(key, count);
        return count > MAX_A_MINUTE[name] || this.open >= MAX_OPEN ? 429 : null;
    }
}
