import { DAY_MS } from "../../history/store/records";
import { runJob } from "../../history/run-job";
import type { Range } from "../../history/query/source";
import { onAction, openDialog } from "../dialog";
import { find } from "../dom";
import { download } from "../download";
import { JOB_MARKUP, jobRunner } from "../history/job-status";
import { fileName, RANGE_MARKUP, rangeSelect } from "../history/range-select";
import type { Lookback } from "../lookback";
import { measuredRange } from "./report-figures";
import { reportPage } from "./report-page";

const MARKUP = `
<p>One file for your provider: availability, each incident with its evidence, charts and the method. It names the hosts that you watch. Send it as it is, or open it and print it to PDF.</p>
${RANGE_MARKUP}
<label class="stack">Note to include (optional) <input class="field link" maxlength="300" placeholder="Customer or ticket number" /></label>
<label class="check"><input name="discreet" type="checkbox" /> Leave out public and local addresses</label>
${JOB_MARKUP}
<div class="line foot"><button class="button primary push" data-action="download">Download report</button></div>`;

const COLUMNS = 330;
/** Longer than any named range, and so "Everything". */
const EVERYTHING_MS = 31 * DAY_MS;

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
    const chosenRange = rangeSelect(dialog, lookback);
    const run = jobRunner(dialog);
    onAction(dialog, "download", () =>
        run(async (options) => {
            const { source } = lookback;
            const query = (range: Range): ReturnType<typeof runJob<"query">> =>
                runJob(
                    "query",
                    { source, query: { ...range, columns: COLUMNS } },
                    options,
                );
            const range = chosenRange();
            const whole = await query(range);
            const measured = measuredRange(whole);
            if (!measured)
                throw new Error(
                    whole.warning ?? "Nothing was measured in this range.",
                );
            const charted = await query({
                fromMs: measured.fromMs,
                toMs: Math.min(measured.toMs, range.toMs),
            });
            const data =
                range.toMs - range.fromMs > EVERYTHING_MS ? charted : whole;
            const log = await runJob("log", { source, range }, options);
            const page = reportPage({
                data,
                charted,
                ...log,
                utc,
                publicAddress: lookback.recording ? undefined : publicAddress,
                discreet: find<HTMLInputElement>("[name=discreet]", dialog)
                    .checked,
                note: find<HTMLInputElement>("input", dialog).value,
            });
            const name = fileName("report", range, "html");
            download(name, new Blob([page], { type: "text/html" }));
            return `Downloading ${name}.`;
        }),
    );
}
