import {
    deleteHistory,
    importFile,
    listRecordings,
    removeRecording,
    usedBytes,
} from "../../../history/exchange/recordings";
import { storageFault, type Recording } from "../../../history/store/database";
import {
    askToPersist,
    persistence,
    type Persistence,
} from "../../../history/store/persistence";
import { SAMPLE_DAYS, SUMMARY_DAYS } from "../../../history/store/prune";
import { deploymentName } from "../../../settings/stored/local-store";
import { messageOf } from "../../../wording/format";
import { create, find, setHidden } from "../../dom";
import type { Page } from "../../page";
import { onAction, openDialog } from "../dialog";
import { JOB_MARKUP, jobRunner, sizeText } from "./job-status";
import { NETWORKS_MARKUP, networksSection } from "./networks-section";

const MARKUP = `
${NETWORKS_MARKUP}
<h3>Storage</h3>
<p>This browser keeps every sample of the last ${SAMPLE_DAYS} days of measuring, and summaries and incidents of the last ${SUMMARY_DAYS}. <span class="usage"></span></p>
<div class="line"><p class="persistence" role="status"></p><button class="button" data-action="persist" hidden>Ask for persistent storage</button></div>
<h3>Imported recordings</h3>
<p class="hint">A JSON export from another browser stays apart from this device's measurements, and its targets are not probed.</p>
<ul class="stack recordings"></ul>
<label>Import recording <input type="file" accept=".json,application/json" /></label>
${JOB_MARKUP}
<div class="line foot ask"><button class="button" data-action="clear">Clear history</button></div>
<div class="line foot confirm" hidden>
    <p>Delete all samples, incidents, load tests, check-ups, learned latencies and imported recordings? Your settings, names and plans stay. This cannot be undone.</p>
    <button class="button" data-action="keep">Keep it</button>
    <button class="button danger" data-action="delete">Delete everything</button>
</div>`;

const PERSISTENCE: Record<Persistence, string> = {
    granted:
        "Persistent storage is granted, so the browser will not evict this history.",
    "not-granted":
        "Persistent storage is not granted, so the browser may evict this history when the disk is nearly full.",
    unavailable:
        "Persistent storage needs HTTPS or localhost, so the browser may evict this history when the disk is nearly full.",
};
const REFUSED =
    " The browser declined. Bookmarking or installing this page, or allowing its notifications, often changes that.";

export function openHistory(page: Page): void {
    const { lookback, monitor } = page;
    const home = deploymentName();
    const dialog = openDialog("History", MARKUP, "history");
    networksSection(dialog, page);
    const run = jobRunner(dialog);

    async function refresh(): Promise<void> {
        const usage = find(".usage", dialog);
        try {
            find(".recordings", dialog).replaceChildren(
                ...(await listRecordings(home)).map(entry),
            );
            usage.textContent = `Space used: about ${sizeText(await usedBytes(home))}.`;
        } catch (error) {
            usage.textContent = storageFault(error);
        }
    }

    function entry(recording: Recording): HTMLElement {
        const view = (): void => {
            lookback.view(recording);
            dialog.close();
        };
        const remove = (): Promise<void> =>
            run(async () => {
                if (lookback.recording?.id === recording.id)
                    lookback.view(null);
                await removeRecording(home, recording);
                await refresh();
                return `Removed “${recording.name}”.`;
            });
        return create(
            "li",
            { className: "line" },
            create("bdi", {}, recording.name),
            create("button", { className: "quiet", onclick: view }, "View"),
            create("button", { className: "quiet", onclick: remove }, "Remove"),
        );
    }

    const picker = find<HTMLInputElement>("[type=file]", dialog);
    picker.onchange = (): void => {
        const file = picker.files?.[0];
        if (!file) return;
        void run(async (options) => {
            const { recording, isNew } = await importFile(
                home,
                file,
                options,
            ).catch((error: unknown) => {
                throw new Error(`${messageOf(error)} Nothing was changed.`);
            });
            await refresh();
            return isNew
                ? `Imported “${recording.name}”. Choose View to look at it.`
                : `This recording is already here, as “${recording.name}”.`;
        }).finally(() => (picker.value = ""));
    };

    const ask = (asking: boolean): void => {
        setHidden(find(".ask", dialog), asking);
        setHidden(find(".confirm", dialog), !asking);
        find(
            asking ? "[data-action=keep]" : "[data-action=clear]",
            dialog,
        ).focus();
    };
    onAction(dialog, "clear", () => ask(true));
    onAction(dialog, "keep", () => ask(false));
    onAction(dialog, "delete", () =>
        run(async () => {
            ask(false);
            await deleteHistory(home);
            monitor.share({ type: "cleared" });
            await refresh();
            return "The history was cleared.";
        }),
    );
    const showPersistence = async (refusal = ""): Promise<void> => {
        const status = await persistence();
        find(".persistence", dialog).textContent =
            PERSISTENCE[status] + (status === "granted" ? "" : refusal);
        setHidden(
            find("[data-action=persist]", dialog),
            status !== "not-granted",
        );
    };
    onAction(dialog, "persist", () =>
        askToPersist("on-click").then(() => showPersistence(REFUSED)),
    );
    void showPersistence();
    void refresh();
}
