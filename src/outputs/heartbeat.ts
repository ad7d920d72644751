import type { Sender } from "./sender";

/** It is looked at with each batch of probes, so a beat comes up to 2.5 s after this. */
const EVERY_MS = 59_000;

/** One request a minute. A beat that fails is not made up for: its absence is the message. */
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
