import type { Target } from "../../../model/target";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "../../../settings/file-limit";
import {
    importFile,
    importText,
    type Imported,
} from "../../../settings/lists/import-targets";
import { likelyRouter } from "../../../settings/lists/likely-router";
import { countOf, messageOf } from "../../../wording/format";
import { create, find } from "../../dom";
import { onAction, report } from "../dialog";
import type { TargetForm } from "./target-form";

export const IMPORT_MARKUP = `
<div class="import">
    <label>Paste a list
        <textarea class="field" rows="2" spellcheck="false" placeholder="Office=example.org&#10;nas.local:5000"></textarea>
    </label>
    <div class="stack">
        <button class="button" data-action="paste">Add pasted list</button>
        <label>Import targets <input type="file" /></label>
    </div>
</div>
<div class="outcome preview" aria-live="polite"></div>`;

const unreadable = (error: unknown): Imported => ({
    ok: false,
    reason: messageOf(error),
});

/** Adds pasted lists and files to the form, where they show as new until saved. */
export class ImportPanel {
    private readonly pasted: HTMLTextAreaElement;
    private reading: Promise<unknown> = Promise.resolve();

    constructor(
        private readonly root: HTMLElement,
        private readonly form: TargetForm,
    ) {
        this.pasted = find("textarea", root);
        onAction(root, "paste", () => (this.reading = this.addPasted()));
        const picker = find<HTMLInputElement>("[type=file]", root);
        picker.onchange = (): void => {
            const file = picker.files?.[0];
            if (file)
                this.reading = this.addFile(file).finally(
                    () => (picker.value = ""),
                );
        };
    }

    /** Takes in what is still waiting. False if the user should look at the result first. */
    async settle(): Promise<boolean> {
        await this.reading;
        return this.pasted.value.trim() === "" || this.addPasted();
    }

    private async addPasted(): Promise<boolean> {
        const imported = await importText(
            this.pasted.value,
            this.form.list().targets,
        ).catch(unreadable);
        if (imported.ok && imported.targets.length > 0) this.pasted.value = "";
        return this.show("The pasted list", imported);
    }

    private async addFile(file: File): Promise<boolean> {
        if (file.size > MAX_FILE_BYTES)
            return this.show(file.name, { ok: false, reason: FILE_TOO_LARGE });
        try {
            const bytes = new Uint8Array(await file.arrayBuffer());
            return this.show(
                file.name,
                await importFile(bytes, this.form.list().targets),
            );
        } catch (error) {
            return this.show(file.name, unreadable(error));
        }
    }

    private offerRouter(targets: readonly Target[], area: HTMLElement): void {
        const router = likelyRouter(targets);
        if (
            !router ||
            this.form.list().targets.some(({ role }) => role === "gateway")
        )
            return;
        const offer = create(
            "p",
            {},
            `${router.name} looks like your router. As the gateway, it can tell your Wi-Fi from your provider. `,
        );
        const accept = (): void => {
            this.form.setRole(router.url, "gateway");
            offer.replaceChildren(`${router.name} is now the gateway.`);
        };
        offer.append(
            create(
                "button",
                { className: "button", onclick: accept },
                "Use as gateway",
            ),
        );
        area.append(offer);
    }

    private show(source: string, imported: Imported): boolean {
        const area = find(".preview", this.root);
        if (!imported.ok) {
            report(
                area,
                false,
                `${source} was not imported. ${imported.reason}`,
            );
            return false;
        }
        const { kind, targets, problems } = imported;
        const rows = targets.map((target) => this.form.add(target).element);
        for (const row of rows) row.classList.add("new");
        const next =
            rows.length > 0
                ? ", highlighted above. Save to keep the list."
                : ".";
        report(
            area,
            rows.length > 0,
            `${source} was read as ${kind}, and adds ${countOf(rows.length, "target")}${next}`,
            problems,
        );
        this.offerRouter(targets, area);
        rows.at(-1)?.scrollIntoView({ block: "nearest" });
        return problems.length === 0;
    }
}
