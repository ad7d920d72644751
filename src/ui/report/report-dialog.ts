import type { JobOptions } from "../../history/run-job";
import { EARLIER_NETWORK, UNKNOWN_NETWORK } from "../../model/network";
import { currentNetwork } from "../../model/status";
import { copyText } from "../dialogs/copy-text";
import { onAction, openDialog } from "../dialogs/dialog";
import { download } from "../dialogs/download";
import { JOB_MARKUP, jobRunner } from "../dialogs/history/job-status";
import {
    NETWORK_MARKUP,
    networkSelect,
} from "../dialogs/history/network-select";
import {
    fileName,
    RANGE_MARKUP,
    rangeSelect,
} from "../dialogs/history/range-select";
import { find } from "../dom";
import type { Page } from "../page";
import { summaryText } from "./findings";
import { gatherEvidence, type ReportInput } from "./report-input";
import { reportPage } from "./report-page";

const MARKUP = `
<p>One file for your provider: the chart, availability per day, the incidents with their evidence, and the method. It names the hosts that you watch. Send it as it is, or open it and print it to PDF.</p>
${RANGE_MARKUP}
${NETWORK_MARKUP}
<label class="stack">Note to include (optional) <input name="note" class="field link" maxlength="300" placeholder="Customer or ticket number" /></label>
<label class="check"><input name="discreet" type="checkbox" /> Leave out public and local addresses</label>
<textarea class="field" rows="7" aria-label="Summary" readonly hidden></textarea>
${JOB_MARKUP}
<div class="line foot"><button class="button push" data-action="copy">Copy summary</button><button class="button primary" data-action="download">Download report</button></div>`;

export function openReport({ lookback, monitor, settings }: Page): void {
    const { utc } = settings.choices.switches;
    const current = lookback.recording
        ? undefined
        : currentNetwork(monitor.status)?.id;
    const dialog = openDialog(
        lookback.recording
            ? `Report on “${lookback.recording.name}”`
            : "Report",
        MARKUP,
    );
    const chosenRange = rangeSelect(dialog, lookback, utc);
    const run = jobRunner(dialog);
    // Where only one network has ever been told apart, older history is no evidence of another, and the report says what it holds.
    const chosenSource = networkSelect(dialog, lookback, (ids) => {
        const known = ids.filter(
            (id) => id !== EARLIER_NETWORK && id !== UNKNOWN_NETWORK,
        );
        return (
            lookback.network?.id ??
            (known.length > 1 || !ids.includes(EARLIER_NETWORK)
                ? (known.find((id) => id === current) ?? known[0])
                : undefined)
        );
    });
    const gather = async (options: JobOptions): Promise<ReportInput> => {
        const source = await chosenSource();
        const here =
            !lookback.recording && (source.network ?? current) === current;
        return {
            ...(await gatherEvidence(source, chosenRange(), utc, options)),
            publicAddress: (here && monitor.status.publicAddress) || undefined,
            deployedPlan: lookback.recording
                ? undefined
                : monitor.status.plan.speeds,
            discreet: find<HTMLInputElement>("[name=discreet]", dialog).checked,
            note: find<HTMLInputElement>("[name=note]", dialog).value,
        };
    };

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
