import { messageOf } from "../../../wording/format";
import type { JobOptions } from "../../../history/run-job";
import { onAction, report } from "../dialog";
import { find, setHidden } from "../../dom";

export const JOB_MARKUP = `
<div class="line job" hidden>
    <progress aria-label="Progress"></progress>
    <button class="button" data-action="stop">Cancel</button>
</div>
<div class="outcome status" role="status"></div>`;

/** Runs one job at a time in a dialog, with its progress and a way to cancel it. */
export function jobRunner(
    dialog: HTMLDialogElement,
): (job: (options: JobOptions) => Promise<string>) => Promise<void> {
    const [line, bar, status] = [
        find(".job", dialog),
        find<HTMLProgressElement>("progress", dialog),
        find(".status", dialog),
    ];
    let running: AbortController | null = null;
    onAction(dialog, "stop", () => running?.abort());
    dialog.addEventListener("close", () => running?.abort());

    return async (job) => {
        running?.abort();
        const controller = (running = new AbortController());
        const { signal } = controller;
        bar.removeAttribute("value");
        setHidden(line, false);
        report(status, true, "");
        const outcome = await job({
            signal,
            onProgress: (share) => (bar.value = Math.max(0, share) || 0),
        }).then(
            (text) => ({ ok: true, text }),
            (error: unknown) => ({
                ok: signal.aborted,
                text: messageOf(error),
            }),
        );
        if (running !== controller) return;
        running = null;
        setHidden(line, true);
        report(status, outcome.ok, outcome.text);
    };
}

export function sizeText(bytes: number): string {
    return bytes < 1e6
        ? `${Math.ceil(bytes / 1e3)} kB`
        : `${(bytes / 1e6).toFixed(1)} MB`;
}
