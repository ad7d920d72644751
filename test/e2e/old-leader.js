// Runs in the browser.
import { seekLeadership } from "../../src/tabs/leadership";

/** Seeks the lead under the name that the first release used. */
export function seekOldLeadership() {
    window.changes = [];
    void seekLeadership(
        "netwatch:/:tabs-1",
        "old",
        (leading) => window.changes.push((window.leading = leading)),
        (listener) => setInterval(listener, 1000),
    );
}
