import { Election, type ElectionMessage } from "./election";

/** Makes one tab of a deployment the leader, and another when that one closes. */
export async function seekLeadership(
    name: string,
    tabId: string,
    onChange: (leading: boolean) => void,
    everySecond: (listener: () => void) => void,
): Promise<void> {
    try {
        // Held for the life of the page, which also keeps Chrome from freezing it.
        await navigator.locks.request(
            name,
            () => new Promise(() => onChange(true)),
        );
    } catch {
        // Web Locks are missing on plain HTTP, and refused where storage is denied.
        const channel = new BroadcastChannel(`${name}:election`);
        const election = new Election({
            tabId,
            onChange,
            post: (message) => channel.postMessage(message),
        });
        channel.onmessage = ({ data }: MessageEvent<ElectionMessage>): void =>
            election.receive(data);
        addEventListener("pagehide", () => election.resign());
        everySecond(() => election.beat());
    }
}
