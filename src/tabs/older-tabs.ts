import type { ElectionMessage } from "./election";
import { PROTOCOL } from "./messages";

const NOTICE =
    "A newer NetWatch in another tab has taken over. Reload this page to join it.";

/**
 * Tabs of an older protocol cannot mirror this one, and would record everything
 * twice. So this tab takes their lock, and wins their election. They take over
 * again once it is gone. Returns a function to call every few seconds.
 */
export function outrankOlderTabs(
    deployment: string,
    tabId: string,
): () => void {
    const announcers = Array.from({ length: PROTOCOL - 1 }, (_, index) =>
        outrank(`${deployment}:tabs-${index + 1}`, tabId),
    );
    return () => announcers.forEach((announce) => announce());
}

function outrank(name: string, tabId: string): () => void {
    const tabs = new BroadcastChannel(name);
    const election = new BroadcastChannel(`${name}:election`);
    const explain = (): void =>
        tabs.postMessage({ type: "storage", fault: NOTICE });
    let elected = false;
    const announce = (): void => {
        // The later term wins, and theirs count up from 1 or from ours.
        const message: ElectionMessage = {
            type: "leading",
            tabId,
            term: Date.now(),
            sinceMs: 0,
        };
        if (elected) election.postMessage(message);
    };
    election.onmessage = ({
        data,
    }: MessageEvent<ElectionMessage | string>): void => {
        // From protocol 2 on, a tab takes its lock back unless the holder answers.
        if (data === "anyone") election.postMessage("here");
        // One of protocol 1 that has lost its lock steps down only once it has claimed the lead anew.
        else if (
            typeof data === "string" ||
            data.type !== "leading" ||
            data.sinceMs === 0
        )
            return;
        else elected = true;
        announce();
        explain();
    };
    if ("locks" in navigator)
        navigator.locks
            .request(name, { steal: true }, () => new Promise(() => undefined))
            .catch(() => undefined);
    return announce;
}
