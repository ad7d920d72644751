import { SIGN_IN_MARK } from "./sign-in-mark";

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

/** With the mark in its address, the page would not reload offline. */
export function forgetSignInMark(): void {
    const url = new URL(location.href);
    if (!url.searchParams.has(SIGN_IN_MARK)) return;
    url.searchParams.delete(SIGN_IN_MARK);
    history.replaceState(null, "", url);
}
