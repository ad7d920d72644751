import type { JobOptions } from "../../history/run-job";
import { copyText } from "../dialogs/copy-text";
import { onAction, openDialog } from "../dialogs/dialog";
import { download } from "../dialogs/download";
import { JOB_MARKUP, jobRunner } from "../dialogs/history/job-status";
import {
    fileName,
    RANGE_MARKUP,
    rangeSelect,
} from "../dialogs/history/range-select";
import { find } from "../dom";
import type { Lookback } from "../lookback";
import { summaryText } from "./findings";
import { gatherEvidence, type ReportInput } from "./report-input";
import { reportPage } from "./report-page";

const MARKUP = `
<p>One file for your provider: the chart, availability per day, the incidents with their evidence, and the method. It names the hosts that you watch. Send it as it is, or open it and print it to PDF.</p>
${RANGE_MARKUP}
<label class="stack">Note to include (optional) <input name="note" class="field link" maxlength="300" placeholder="Customer or ticket number" /></label>
<label class="check"><input name="discreet" type="checkbox" /> Leave out public and local addresses</label>
<textarea class="field" rows="7" aria-label="Summary" readonly hidden></textarea>
${JOB_MARKUP}
<div class="line foot"><button class="button push" data-action="copy">Copy summary</button><button class="button primary" data-action="download">Download report</button></div>`;

export function openReport(
    lookback: Lookback,
    utc: boolean,
    publicAddress?: string,
): void {
    const dialog = openDialog(
        lookback.recording
            ? `Report on “${lookback.recording.name}”`
            : "Report",
        MARKUP,
    );
    const chosenRange = rangeSelect(dialog, lookback, utc);
    const run = jobRunner(dialog);
    const gather = async (options: JobOptions): Promise<ReportInput> => ({
        ...(await gatherEvidence(lookback.source, chosenRange(), utc, options)),
        publicAddress: lookback.recording ? undefined : publicAddress,
        discreet: find<HTMLInputElement>("[name=discreet]", dialog).checked,
        note: find<HTMLInputElement>("[name=note]", dialog).value,
    });

    onAction(dialog, "download", () =>
        run(async (options) => {
            const input = await gather(options);
            const name = fileName("report", input.data, "html");
            download(
                name,
                new Blob([reportPage(input)], { type: "text/html" }),
            );
            return `Downloading ${name}.`;
        }),
    );
    onAction(dialog, "copy", () =>
        run(async (options) => {
            return (await copyText(
                find("textarea", dialog),
                summaryText(await gather(options)),
            ))
                ? "The summary is copied."
                : "The browser would not copy it. The summary is selected, so copy it yourself.";
        }),
    );
}
