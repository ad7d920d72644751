import type { Target } from "../../model/target";
import type { Ending } from "../requests/request-pool";
import type { ProbeIo } from "../worker/probe-io";

const CHECK_ID = "check";

/** One request that is no probe. Null if it has not ended within `waitMs`. */
export async function tryOnce(
    { pool, clock }: ProbeIo,
    url: string,
    waitMs: number,
    { role, method }: Pick<Target, "role" | "method"> = {
        role: "internet",
        method: "HEAD",
    },
): Promise<Ending | null> {
    const request = pool.send({
        id: CHECK_ID,
        name: CHECK_ID,
        url,
        role,
        method,
        pinned: false,
    });
    const ending = await clock.within(request.ended, waitMs, null);
    request.close();
    return ending;
}

export const isAnswered = (ending: Ending | null): ending is Ending =>
    ending?.outcome === "answered";

/** The start of the text at an address. Empty if that failed, and null if nothing came within `waitMs`. */
export async function readOnce(
    { readText, clock }: ProbeIo,
    url: string,
    waitMs: number,
    accept?: string,
): Promise<string | null> {
    const controller = new AbortController();
    const text = await clock
        .within(readText(url, controller.signal, accept), waitMs, null)
        .catch(() => "");
    controller.abort();
    return text;
}

export function randomLabel(): string {
    const [random = 0] = crypto.getRandomValues(new BigUint64Array(1));
    return random.toString(36);
}
