import { PLAIN_REQUEST } from "../requests/fetch-transport";

const MAX_TEXT = 4096;

export async function readText(
    url: string,
    signal: AbortSignal,
    accept = "*/*",
): Promise<string> {
    const { ok, body } = await fetch(url, {
        ...PLAIN_REQUEST,
        signal,
        headers: { accept },
    });
    const reader = ok
        ? body?.pipeThrough(new TextDecoderStream()).getReader()
        : null;
    let text = "";
    while (reader && text.length < MAX_TEXT) {
        const { done, value } = await reader.read();
        if (done) break;
        text += value;
    }
    return text;
}

/** No browser connects to port 1, and Chromium's network process is what says so. */
export async function echo(pageUrl: string): Promise<void> {
    const url = new URL("/", pageUrl);
    url.port = "1";
    await fetch(url, {
        ...PLAIN_REQUEST,
        method: "HEAD",
        mode: "no-cors",
        priority: "high",
    }).catch(() => undefined);
}
