// Runs in the browser.
import { Election } from "../../src/tabs/election";
import { seekLeadership } from "../../src/tabs/leadership";

const NAME = "netwatch:/:tabs-1";

/** Seeks the lead as the first release did: by its lock, and failing that by election. */
export function seekOldLeadership() {
    window.changes = [];
    const onChange = (leading) =>
        window.changes.push((window.leading = leading));
    navigator.locks
        .request(NAME, () => new Promise(() => onChange(true)))
        .catch(() => {
            const channel = new BroadcastChannel(`${NAME}:election`);
            const election = new Election({
                tabId: "old",
                onChange,
                post: (message) => channel.postMessage(message),
            });
            channel.onmessage = ({ data }) => election.receive(data);
            setInterval(() => election.beat(), 1000);
        });
}

/** The second release seeks it as this one does, under its own name. */
export function seekSecondLeadership() {
    const name = "netwatch:/:tabs-2";
    window.changes = [];
    new BroadcastChannel(name).onmessage = ({ data }) =>
        (window.notice = data.fault);
    seekLeadership(name, {
        tabId: "old",
        onChange: (leading) => window.changes.push(leading),
    });
}
