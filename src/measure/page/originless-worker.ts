// A worker's requests all detour through the service worker: Chromium applies
// static routes only to a page's. That adds to every figure. A worker made from
// a data: address has no origin, and so no service worker.

/** Starts a worker, sends it `message` if there is one, and waits for its first message. */
export type Start = (url: string, message?: string) => Promise<Worker>;

/** Each request pays for the length of its worker's address. This one is short, and is sent the long one. */
const LOADER = "onmessage=({data})=>import(data).catch(reportError)";

function addressOf(script: string): string {
    const escaped = script.replace(/[%#]|[^ -~]/gu, encodeURIComponent);
    return `data:text/javascript;charset=utf-8,${escaped}`;
}

export async function startOriginless(
    response: Response,
    start: Start,
): Promise<Worker> {
    // Unnamed, the script goes by its whole address in every stack trace, which is slow.
    const address = addressOf(
        `${await response.text()}\n//# sourceURL=probe-worker.js`,
    );
    // A strict policy forbids the loader's import, and would report each try as a violation.
    return response.headers.has("content-security-policy")
        ? start(address)
        : start(addressOf(LOADER), address).catch(() => start(address));
}
