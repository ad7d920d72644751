// One download or upload. Neither needs a CORS preflight.
import type { Direction } from "../../model/load-test";
import { PLAIN_REQUEST } from "../requests/fetch-transport";
import { SYSTEM_CLOCK } from "../time/clock";
import { Refusal } from "./refusal";

/** Moves about `bytes`, and tells `onBytes` of them once they have crossed the line. */
export type Transfer = (
    bytes: number,
    signal: AbortSignal,
    onBytes: (bytes: number) => void,
) => Promise<void>;

const SIZE_MARK = "{bytes}";
/** Less than this is a page or an error text, and no test data. */
const LEAST_FILE_BYTES = 100_000;
const BLOCK_BYTES = 2 ** 20;
const MOST_RANDOM_BYTES = 2 ** 16;

export function downloadFrom(url: string): Transfer {
    const sized = url.includes(SIZE_MARK);
    const spare: ArrayBuffer[] = [];
    return async (bytes, signal, onBytes) => {
        const { body, headers } = await send(
            "download",
            url.replaceAll(SIZE_MARK, String(bytes)),
            { signal },
        );
        const read = body && pieceReader(body, spare);
        const sentBytes = Number(headers.get("content-length") ?? Infinity);
        let received = 0;
        while (read) {
            const length = await read().catch(() => {
                throw new Error(`${hostOf(url)} broke off the download.`);
            });
            if (length === null) break;
            received += length;
            if (received > sentBytes) throw compressed(url);
            onBytes(length);
        }
        if (sized && received === 1)
            throw new Refusal(
                `${hostOf(url)} sent one byte, as a server does that is limiting requests. Try again in a few minutes.`,
            );
        if (received < (sized ? bytes / 2 : LEAST_FILE_BYTES))
            throw new Error(
                `${hostOf(url)} sent only ${received} bytes, so this is no address for test downloads.`,
            );
    };
}

/**
 * Gives the length of each piece, and then null. Left alone, the browser makes a new
 * buffer for each, faster than it collects them. So they come from `spare`, and go back.
 */
function pieceReader(
    body: ReadableStream<Uint8Array>,
    spare: ArrayBuffer[],
): () => Promise<number | null> {
    try {
        const reader = body.getReader({ mode: "byob" });
        return async () => {
            const { done, value } = await reader.read(
                new Uint8Array(spare.pop() ?? new ArrayBuffer(BLOCK_BYTES)),
            );
            if (value) spare.push(value.buffer);
            return done ? null : value.length;
        };
    } catch {
        // Not every browser takes a buffer of ours.
        const reader = body.getReader();
        return async () => (await reader.read()).value?.length ?? null;
    }
}

export function uploadTo(url: string): Transfer {
    // Random, so that nothing on the way can compress it. Blobs made of it share its memory.
    const block = new Blob(
        Array.from({ length: BLOCK_BYTES / MOST_RANDOM_BYTES }, () =>
            crypto.getRandomValues(new Uint8Array(MOST_RANDOM_BYTES)),
        ),
    );
    let body = block;
    // Upload progress counts what entered the socket's buffer. Only the answer shows that it arrived.
    return async (bytes, signal, onBytes) => {
        if (body.size !== bytes)
            body = new Blob(
                Array<Blob>(Math.ceil(bytes / BLOCK_BYTES)).fill(block),
            ).slice(0, bytes);
        // A request keeps its buffers until it is aborted or collected, and this thread seldom collects.
        const own = new AbortController();
        signal.addEventListener("abort", () => own.abort(), {
            signal: own.signal,
        });
        const response = await send(
            "upload",
            url.replaceAll(SIZE_MARK, String(bytes)),
            { method: "POST", body, signal: own.signal },
        );
        onBytes(bytes);
        // Reading it to the end keeps the connection.
        await response.body?.pipeTo(new WritableStream());
        own.abort();
    };
}

/** Compressed data would be counted at its unpacked size. */
const compressed = (url: string): Error =>
    new Error(
        `${hostOf(url)} compresses its test data, which would overstate the speed.`,
    );

/** For a download without a length. Only a server that sends Timing-Allow-Origin shows these sizes. */
export function watchCompression(
    url: string,
    onFault: (error: Error) => void,
): void {
    const { origin } = new URL(url);
    new PerformanceObserver((list) => {
        const packed = (list.getEntries() as PerformanceResourceTiming[]).some(
            ({ name, encodedBodySize, decodedBodySize }) =>
                name.startsWith(`${origin}/`) &&
                encodedBodySize > 0 &&
                decodedBodySize > 10_000 + 1.1 * encodedBodySize,
        );
        if (packed) onFault(compressed(url));
    }).observe({ type: "resource" });
}

export const hostOf = (url: string): string => new URL(url).host;

async function send(
    direction: Direction,
    url: string,
    options: RequestInit,
): Promise<Response> {
    const response = await fetch(url, { ...PLAIN_REQUEST, ...options }).catch(
        async () => {
            options.signal?.throwIfAborted();
            throw await whyFailed(direction, url);
        },
    );
    const { ok, status } = response;
    if (ok) return response;
    throw new (status === 429 || status === 403 ? Refusal : Error)(
        status === 429
            ? `${hostOf(url)} is limiting requests (HTTP 429). Try again in a few minutes.`
            : `${hostOf(url)} refused the ${direction} (HTTP ${status}).`,
    );
}

/** The browser gives one error for every cause. A request that needs no CORS tells two apart. */
async function whyFailed(direction: Direction, url: string): Promise<Error> {
    const answered = fetch(url, {
        ...PLAIN_REQUEST,
        method: "HEAD",
        mode: "no-cors",
    }).then(
        () => true,
        () => false,
    );
    return (await SYSTEM_CLOCK.within(answered, 3000, false))
        ? new Refusal(
              `${hostOf(url)} answers, but the ${direction} was cut off or came without CORS headers (Access-Control-Allow-Origin). A server that is limiting requests can do that too.`,
          )
        : new Error(
              `${hostOf(url)} refused the connection, or cannot be reached from this page.`,
          );
}
