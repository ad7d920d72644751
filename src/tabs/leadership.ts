import { Election, type ElectionMessage } from "./election";

export interface Candidate {
    readonly tabId: string;
    readonly onChange: (leading: boolean) => void;
    readonly everySecond: (listener: () => void) => void;
}

/** A leader that has not replied for this many seconds is frozen. */
const SILENT_BEATS = 5;

/** Makes one tab of a deployment the leader, and another when that one closes or freezes. */
export function seekLeadership(
    name: string,
    candidate: Candidate,
): Promise<void> {
    const channel = new BroadcastChannel(`${name}:election`);
    // Web Locks are missing on plain HTTP, and refused where storage is denied.
    return holdLock(name, channel, candidate).catch(() =>
        holdElection(channel, candidate),
    );
}

/** The lock also keeps Chrome from freezing the page. Rejects if there is none to be had. */
async function holdLock(
    name: string,
    channel: BroadcastChannel,
    { onChange }: Candidate,
): Promise<never> {
    let leading = false;
    let silentBeats = 0;
    let waiting = new AbortController();
    const post = (message: string): void => channel.postMessage(message);
    channel.onmessage = ({ data }): void => {
        if (data === "here") silentBeats = 0;
        else if (leading) post("here");
    };
    // Other browsers do freeze a tab that holds a lock, and it keeps the lock.
    const beat = (): void => {
        if (leading || document.hidden) silentBeats = 0;
        else if (++silentBeats > SILENT_BEATS) waiting.abort();
        else post("anyone");
    };
    const timer = setInterval(beat, 1000);

    for (;;) {
        const steal = waiting.signal.aborted;
        waiting = new AbortController();
        silentBeats = 0;
        try {
            await navigator.locks.request(
                name,
                steal ? { steal } : { signal: waiting.signal },
                () => {
                    post("here");
                    onChange((leading = true));
                    return new Promise(() => undefined);
                },
            );
        } catch (error) {
            // This tab has lost patience, or another has.
            if (!(
                error instanceof DOMException && error.name === "AbortError"
            )) {
                clearInterval(timer);
                throw error;
            }
        }
        if (leading) onChange((leading = false));
    }
}

function holdElection(
    channel: BroadcastChannel,
    { tabId, onChange, everySecond }: Candidate,
): void {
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
