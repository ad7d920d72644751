import type { Sender } from "./sender";

/** Uptime Kuma waits 60 s by default. A beat can leave 2.5 s after this, and take 10 s. */
const EVERY_MS = 45_000;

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
