import scriptUrl from "./probe-worker?worker&url";

/**
 * A worker's requests all detour through the service worker: Chromium applies
 * static routes only to a page's. That adds to every figure. A worker made from
 * a data: address has no origin, and so no service worker.
 */
export async function startProbeWorker(): Promise<Worker> {
    // Only in Chromium is such a worker known to keep its way to the local network.
    if (import.meta.env.PROD && "userAgentData" in navigator) {
        try {
            const script = await (await fetch(scriptUrl)).text();
            // Unnamed, the script goes by its whole address in every stack trace, which is slow.
            const named = `${script}\n//# sourceURL=probe-worker.js`;
            // Each request pays for the address's length, so only what must be is escaped.
            const escaped = named.replace(/[%#]|[^ -~]/gu, encodeURIComponent);
            return await start(`data:text/javascript;charset=utf-8,${escaped}`);
        } catch {
            // The host's security policy may forbid it.
        }
    }
    return start(scriptUrl);
}

function start(url: string): Promise<Worker> {
    return new Promise((resolve, reject) => {
        const worker = new Worker(url, { type: "module", name: "probes" });
        worker.onmessage = (): void => resolve(worker);
        worker.onerror = (event): void => {
            event.preventDefault();
            reject(new Error("The probe worker did not start."));
        };
    });
}
