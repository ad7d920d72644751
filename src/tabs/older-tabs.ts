import type { ElectionMessage } from "./election";

const NOTICE =
    "A newer NetWatch in another tab has taken over. Reload this page to join it.";

/**
 * Tabs of protocol 1 cannot mirror this one, and would record everything twice.
 * Robbed of their lock, they fall back on an election, which this tab then wins.
 * They take over again once it is gone. Returns a function to call every few seconds.
 */
export function outrankOlderTabs(
    deployment: string,
    tabId: string,
): () => void {
    const name = `${deployment}:tabs-1`;
    const [tabs, election] = [
        new BroadcastChannel(name),
        new BroadcastChannel(`${name}:election`),
    ];
    let heard = false;
    const announce = (): void => {
        // The later term wins, and theirs count up from 1 or from ours.
        const message: ElectionMessage = {
            type: "leading",
            tabId,
            term: Date.now(),
            sinceMs: 0,
        };
        if (heard) election.postMessage(message);
    };
    election.onmessage = ({ data }: MessageEvent<ElectionMessage>): void => {
        // One that has lost its lock steps down only once it has claimed the lead anew.
        if (data.type !== "leading" || data.sinceMs === 0) return;
        heard = true;
        announce();
        tabs.postMessage({ type: "storage", fault: NOTICE });
    };
    if ("locks" in navigator)
        navigator.locks
            .request(name, { steal: true }, () => new Promise(() => undefined))
            .catch(() => undefined);
    return announce;
}
