import { deploymentName } from "../settings/stored/local-store";
import { canChime, chime, type Tune } from "./chime";

type ChimeMessage =
    | { type: "who-can-chime"; tune: Tune }
    | { type: "can-chime" | "chime"; tune: Tune; tabId: string };

/**
 * Returns a function that sounds a tune once. This tab may never have been
 * clicked, and then picks the first tab that has.
 */
export function shareChime(tabId: string): (tune: Tune) => void {
    const channel = new BroadcastChannel(`${deploymentName()}:chime`);
    const post = (message: ChimeMessage): void => channel.postMessage(message);
    let asked = false;
    channel.onmessage = ({ data }: MessageEvent<ChimeMessage>): void => {
        if (data.type === "who-can-chime" && canChime())
            post({ type: "can-chime", tabId, tune: data.tune });
        if (data.type === "can-chime" && asked) {
            asked = false;
            post({ ...data, type: "chime" });
        }
        if (data.type === "chime" && data.tabId === tabId) chime(data.tune);
    };
    return (tune) => {
        asked = !canChime();
        if (asked) post({ type: "who-can-chime", tune });
        else chime(tune);
    };
}
