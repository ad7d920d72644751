import { canChime } from "../../alerts/chime";
import type { LoadedConfig } from "../../settings/config/load-config";
import type { Page } from "../page";
import type { Notices } from "./notices";

/** What went wrong before or while the page opened. */
export function showOpeningNotices(
    notices: Notices,
    { problems, origin, signIn }: LoadedConfig,
): void {
    if (problems.length > 0)
        notices.set("config", {
            text: "config.json needs attention:",
            details: problems,
        });
    const standIn =
        origin === "copy"
            ? "its last good config.json is in use"
            : "the defaults are in use";
    if (signIn)
        notices.set("server", {
            text: `This page's server asks you to sign in, so ${standIn}. Reload afterwards.`,
            link: { text: "Sign in", href: "config.json" },
        });
    else if (origin === "copy")
        notices.set(
            "server",
            `This page's server did not answer, so ${standIn}.`,
        );
    if ("wasDiscarded" in document && document.wasDiscarded)
        notices.set(
            "discarded",
            "The browser closed this tab to save memory, and nothing was measured until now. " +
                "To prevent that, pin the tab, or add this site under Settings → Performance → Always keep these sites active.",
        );
}

/** What is wrong now. */
export function showStateNotices({ notices, monitor, settings }: Page): void {
    const { storageFault, status } = monitor;
    notices.set("settings", settings.notice);
    notices.set(
        "storage",
        storageFault &&
            `${storageFault} Monitoring goes on, but new samples and incidents are not being kept.`,
    );
    notices.set(
        "busy",
        status.busy
            ? "This device is too busy to measure reliably. Time in which the browser could not keep up is left blank, and counts as no outage."
            : null,
    );
    const muted = settings.choices.switches.sound && !canChime();
    notices.set(
        "sound",
        muted
            ? "Click anywhere on this page once, so that the browser lets it sound alerts."
            : null,
    );
}
