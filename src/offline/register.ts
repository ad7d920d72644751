/** Starts the service worker. Resolves to what the user should know about it. */
export async function keepOfflineCopy(): Promise<string> {
    if (!isSecureContext) {
        return "Opening offline, installing and desktop notifications need HTTPS or localhost.";
    }
    // The development server has no sw.js.
    if (import.meta.env.DEV) return "";
    try {
        await navigator.serviceWorker.register("sw.js");
        await navigator.serviceWorker.ready;
        return "This page also opens offline.";
    } catch {
        return "This browser keeps no offline copy of the page.";
    }
}
