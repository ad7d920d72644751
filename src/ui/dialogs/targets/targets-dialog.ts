import type { LocalAccess } from "../../../measure/page/local-access";
import { tryTarget } from "../../../measure/page/trial";
import { speedPlanOf } from "../../../model/status";
import { configOf } from "../../../settings/config/config-file";
import { linkTo } from "../../../settings/config/share-link";
import type { Settings } from "../../../settings/settings";
import { create, find } from "../../dom";
import type { Page } from "../../page";
import { onAction, openDialog, report } from "../dialog";
import { download } from "../download";
import { CHECKS_MARKUP, checkSwitches } from "./check-switches";
import { DATA_MARKUP, showDataUse } from "./data-line";
import { IMPORT_MARKUP, ImportPanel } from "./import-panel";
import { TargetForm } from "./target-form";

const MARKUP = `
<div class="target-row head" aria-hidden="true">
    <span>Pin</span><span>Name</span><span>Address</span><span>Role</span><span>Method</span>
</div>
<div class="target-rows"></div>
<div class="line">
    <button class="button" data-action="add">Add target</button>
    <button class="button" data-action="test-all">Test all</button>
    <label>Interval (ms) <input name="intervalMs" class="field" type="number" step="100" /></label>
    <label>Timeout (ms) <input name="timeoutMs" class="field" type="number" step="50" /></label>
    <label class="check"><input name="detectGateway" type="checkbox" /> Find my router, unless a gateway is listed</label>
</div>
${CHECKS_MARKUP}
${DATA_MARKUP}
${IMPORT_MARKUP}
<div class="outcome status" role="status"></div>
<div class="line foot">
    <button class="button" data-action="reset">Use the deployment's list</button>
    <button class="button" data-action="export">Export config.json</button>
    <button class="button" data-action="link">Copy link</button>
    <button class="button push" data-action="cancel">Cancel</button>
    <button class="button primary" data-action="save">Save</button>
</div>`;

export function openTargets(
    { settings: store, notices, monitor }: Page,
    access: () => LocalAccess,
): void {
    const dialog = openDialog("Targets", MARKUP, "wide");
    const status = find(".status", dialog);
    const form: TargetForm = new TargetForm(dialog, (target) =>
        tryTarget(target, form.timeoutMs, access()),
    );
    const importer = new ImportPanel(dialog, form);
    const chosenChecks = checkSwitches(dialog, store);
    const shown = store.current;
    form.fill(shown);

    showDataUse(dialog, store, () =>
        store.planFor(
            {
                intervalMs: form.intervalMs,
                timeoutMs: form.timeoutMs,
                targets: form.list().targets,
            },
            { ...store.choices.switches, ...chosenChecks().switches },
        ),
    );

    const onValid = (
        action: string,
        use: (settings: Settings, adjustments: string[]) => unknown,
    ): void =>
        onAction(dialog, action, async () => {
            const read = (await importer.settle())
                ? form.read()
                : "Look over the pasted list's notes first.";
            report(status, false, typeof read === "string" ? read : "");
            if (typeof read !== "string") use(read.settings, read.adjustments);
        });

    onAction(dialog, "add", () => form.add(null).focus());
    const testAll = find<HTMLButtonElement>("[data-action=test-all]", dialog);
    testAll.onclick = async (): Promise<void> => {
        if (testAll.ariaDisabled === "true") return;
        testAll.ariaDisabled = "true";
        await importer.settle();
        await form.testAll((done, failed, total) => {
            const told =
                failed.length > 0 ? " Each of the others says why." : "";
            if (done < total)
                return report(status, true, `Tested ${done} of ${total}…`);
            report(
                status,
                failed.length === 0,
                `${total - failed.length} of ${total} answered in time.${told}`,
            );
            failed[0]?.element.scrollIntoView({ block: "nearest" });
        });
        testAll.ariaDisabled = null;
    };
    onAction(dialog, "cancel", () => dialog.close());
    onAction(dialog, "reset", () => {
        form.fill(store.deployed);
        report(
            status,
            true,
            "This is the deployment's list. Save to go back to it.",
        );
    });
    onValid("export", (settings) => {
        const text = `${JSON.stringify({ ...configOf(settings), ...chosenChecks().endpoints, plan: speedPlanOf(monitor.status) }, null, 4)}\n`;
        download("config.json", new Blob([text], { type: "application/json" }));
    });
    onValid("link", (settings) =>
        copyLink(linkTo(settings, location.href), status),
    );
    onValid("save", (settings, details) => {
        store.edit(shown, settings, chosenChecks().switches);
        notices.set(
            "targets",
            details.length > 0
                ? { text: "Saved, with adjustments:", details }
                : null,
        );
        dialog.close();
    });
}

async function copyLink(link: string, status: HTMLElement): Promise<void> {
    try {
        await navigator.clipboard.writeText(link);
        report(
            status,
            true,
            "Link copied. Whoever opens it is asked before anything is probed.",
        );
    } catch {
        const reason = isSecureContext
            ? "The browser refused the clipboard."
            : "The clipboard needs HTTPS or localhost.";
        report(status, true, `${reason} Copy the link from here:`);
    }
    const field = create("input", {
        className: "field link",
        readOnly: true,
        value: link,
        ariaLabel: "Link",
    });
    status.append(field);
    field.select();
}
