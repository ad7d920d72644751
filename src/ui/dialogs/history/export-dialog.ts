import type { ExportKind } from "../../../history/jobs";
import { runJob } from "../../../history/run-job";
import { SAMPLE_DAYS } from "../../../history/store/prune";
import type { Lookback } from "../../lookback";
import { onAction, openDialog } from "../dialog";
import { download } from "../download";
import { JOB_MARKUP, jobRunner, sizeText } from "./job-status";
import { NETWORK_MARKUP, networkSelect } from "./network-select";
import { fileName, RANGE_MARKUP, rangeSelect } from "./range-select";

const FORMS: Record<ExportKind, { label: string; hint: string }> = {
    samples: {
        label: "Download CSV",
        hint: `Every sample. ${SAMPLE_DAYS} days of them are kept, and one day can fill a spreadsheet.`,
    },
    summary: {
        label: "Download summary CSV",
        hint: "A row per host and period. Any range fits a spreadsheet.",
    },
    incidents: {
        label: "Download incidents CSV",
        hint: "A row per incident, with its cause and evidence.",
    },
    json: {
        label: "Download JSON",
        hint: "Everything. Another NetWatch can import it, under History.",
    },
};

const buttons = Object.entries(FORMS).map(
    ([kind, { label, hint }]) =>
        `<button class="button" data-action="${kind}">${label}</button><p class="hint">${hint}</p>`,
);
const MARKUP = `${RANGE_MARKUP}${NETWORK_MARKUP}<div class="choices">${buttons.join("")}</div>${JOB_MARKUP}`;

export function openExport(lookback: Lookback, utc: boolean): void {
    const { recording } = lookback;
    const dialog = openDialog(
        recording ? `Export “${recording.name}”` : "Export",
        MARKUP,
    );
    const chosenRange = rangeSelect(dialog, lookback, utc);
    const chosenSource = networkSelect(
        dialog,
        lookback,
        () => lookback.network?.id,
    );
    const run = jobRunner(dialog);
    for (const kind of Object.keys(FORMS) as ExportKind[]) {
        onAction(dialog, kind, () =>
            run(async (options) => {
                const range = chosenRange();
                const { blob, warning } = await runJob(
                    "export",
                    { source: await chosenSource(), range, kind },
                    options,
                );
                const name =
                    kind === "json"
                        ? fileName("history", range, "json")
                        : fileName(kind, range, "csv");
                download(name, blob);
                return `Downloading ${name} (${sizeText(blob.size)}). ${warning ?? ""}`;
            }),
        );
    }
}
