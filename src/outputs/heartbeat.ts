import type { Status } from "../model/status";
import { isInternet } from "../model/target";
import type { Sender } from "./sender";

/** Uptime Kuma waits 60 s by default. A beat can leave 2.5 s after this, and take 10 s. */
const EVERY_MS = 45_000;

/** A receiver on this side of the line would take a beat during an outage, and stay green. */
export function lineWorks({ phase, verdict, hosts }: Status): boolean {
    const internet = hosts.filter(({ target }) => isInternet(target));
    const answeredInPlace =
        verdict?.kind === "interception" || verdict?.kind === "sign-in-page";
    return (
        phase !== "cut" &&
        !answeredInPlace &&
        (internet.length === 0 ||
            internet.some(({ current }) => current?.status === "ok"))
    );
}

/** A beat that fails is not made up for: its absence is the message. */
export async function beat(
    sender: Sender,
    address: string,
    nowMs: number,
): Promise<void> {
    const { last, asked, waitMs } = sender.results.read(address);
    const sinceMs = nowMs - (last?.timeMs ?? -Infinity);
    if (sinceMs >= 0 && sinceMs < Math.max(EVERY_MS, asked ? waitMs : 0))
        return;
    await sender.send(address, {});
}
