import { DeploymentCache } from "./deployment-cache";
import { SIGN_IN_MARK } from "./sign-in-mark";

/** The browser or the user can delete the copy at any time. */
const LOOK_EVERY_MS = 30_000;

/** Starts the service worker, and keeps telling whether the page would open offline. */
export function keepOfflineCopy(show: (text: string) => void): void {
    if (!isSecureContext)
        return show(
            "Opening offline, installing and desktop notifications need HTTPS or localhost.",
        );
    // The development server has no sw.js.
    if (import.meta.env.DEV) return;
    const look = async (): Promise<void> =>
        show(
            (await hasCopy().catch(() => false))
                ? "This page also opens offline."
                : "This browser has no offline copy of the page. A reload tries to make one.",
        );
    void register().then(look, look);
    setInterval(() => void look(), LOOK_EVERY_MS);
    document.addEventListener("visibilitychange", () => void look());
}

async function register(): Promise<void> {
    await navigator.serviceWorker.register("sw.js");
    await navigator.serviceWorker.ready;
}

async function hasCopy(): Promise<boolean> {
    const { active, scope = "" } =
        (await navigator.serviceWorker.getRegistration()) ?? {};
    const address = location.origin + location.pathname;
    return (
        !!active &&
        [scope, `${scope}index.html`].includes(address) &&
        new DeploymentCache(scope).isWhole()
    );
}

/** With the mark in its address, the page would not reload offline. */
export function forgetSignInMark(): void {
    const url = new URL(location.href);
    if (!url.searchParams.has(SIGN_IN_MARK)) return;
    url.searchParams.delete(SIGN_IN_MARK);
    history.replaceState(null, "", url);
}
