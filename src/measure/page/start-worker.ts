// A worker's requests all detour through the service worker: Chromium applies
// static routes only to a page's. That adds to every figure. A worker made from
// a data: address has no origin, and so no service worker.
import scriptUrl from "../worker/probe-worker?worker&url";

/** Each request pays for the length of its worker's address. This one is short, and is sent the long one. */
const LOADER = "onmessage=({data})=>import(data).catch(reportError)";

export function startProbeWorker(): Promise<Worker> {
    // Only in Chromium is a worker without an origin known to keep its way to the local network.
    return import.meta.env.PROD && "userAgentData" in navigator
        ? // The host's security policy may forbid it.
          startOriginless().catch(() => start(scriptUrl))
        : start(scriptUrl);
}

async function startOriginless(): Promise<Worker> {
    const response = await fetch(scriptUrl);
    // Unnamed, the script goes by its whole address in every stack trace, which is slow.
    const address = addressOf(
        `${await response.text()}\n//# sourceURL=probe-worker.js`,
    );
    // A strict policy forbids the loader's import, and would report each try as a violation.
    return response.headers.has("content-security-policy")
        ? start(address)
        : start(addressOf(LOADER), address).catch(() => start(address));
}

function addressOf(script: string): string {
    const escaped = script.replace(/[%#]|[^ -~]/gu, encodeURIComponent);
    return `data:text/javascript;charset=utf-8,${escaped}`;
}

/** Starts a worker, sends it `message` if there is one, and waits for its first message. */
function start(url: string, message?: string): Promise<Worker> {
    return new Promise((resolve, reject) => {
        const worker = new Worker(url, { type: "module", name: "probes" });
        worker.onerror = (event): void => {
            event.preventDefault();
            worker.terminate();
            reject(new Error("The probe worker did not start."));
        };
        worker.onmessage = (): void => {
            // A later error must not end the worker.
            worker.onerror = null;
            resolve(worker);
        };
        if (message) worker.postMessage(message);
    });
}
