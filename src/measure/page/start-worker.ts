import scriptUrl from "../worker/probe-worker?worker&url";

export async function startProbeWorker(): Promise<Worker> {
    // Only in Chromium is a worker without an origin known to keep its way to the local network.
    if (import.meta.env.PROD && "userAgentData" in navigator) {
        try {
            const [response, { startOriginless }] = await Promise.all([
                fetch(scriptUrl),
                import("./originless-worker"),
            ]);
            return await startOriginless(response, start);
        } catch {
            // The host's security policy may forbid it.
        }
    }
    return start(scriptUrl);
}

function start(url: string, message?: string): Promise<Worker> {
    return new Promise((resolve, reject) => {
        const worker = new Worker(url, { type: "module", name: "probes" });
        const failed = (event: Event): void => {
            event.preventDefault();
            worker.terminate();
            reject(new Error("The probe worker did not start."));
        };
        worker.onerror = failed;
        worker.onmessage = (): void => {
            // A later error must not end the worker.
            worker.onerror = null;
            resolve(worker);
        };
        if (message) worker.postMessage(message);
    });
}
