import { CONFIG } from "../../../model/config";
import { countOf } from "../../../wording/format";
import type { SettingsStore } from "../../../settings/settings-store";
import { readLink } from "../../../settings/config/share-link";
import {
    collectTargets,
    TOO_MANY_TARGETS,
} from "../../../settings/lists/target-entries";
import { onAction, openDialog, report } from "../dialog";
import { create, find } from "../../dom";
import type { Notices } from "../../live/notices";

const MARKUP = `
<p class="offer"></p>
<ul class="offered" tabindex="0" aria-label="Addresses in the link"></ul>
<div class="outcome" role="status"></div>
<div class="line foot">
    <button class="button" data-action="cancel" autofocus>No, thanks</button>
    <button class="button push" data-action="replace">Replace my list</button>
    <button class="button primary" data-action="add">Add to my list</button>
</div>`;

/** Shows what a link names. Nothing is probed or saved until the user agrees. */
export function offerLink(
    fragment: string,
    store: SettingsStore,
    notices: Notices,
): void {
    const link = readLink(fragment);
    if (typeof link === "string") return notices.set("targets", link);
    const { settings, problems } = link;
    const dialog = openDialog("Watch the targets in this link?", MARKUP);
    const outcome = find(".outcome", dialog);
    const detection = settings.detectGateway
        ? " and looks for your router"
        : "";
    find(".offer", dialog).textContent =
        `If you agree, this browser will keep sending requests to ${countOf(settings.targets.length, "target")}. ` +
        `Replacing your list also sets a round every ${settings.intervalMs / 1000} s${detection}.`;
    find(".offered", dialog).append(
        ...settings.targets.map(({ name, url }) =>
            create("li", {}, create("bdi", {}, name), create("code", {}, url)),
        ),
    );
    if (problems.length > 0)
        report(outcome, false, "Parts of the link cannot be used:", problems);

    onAction(dialog, "cancel", () => dialog.close());
    onAction(dialog, "replace", () => {
        store.edit(store.current, settings);
        dialog.close();
    });
    onAction(dialog, "add", () => {
        const { current } = store;
        const entries = settings.targets.map((target) => ({
            ...target,
            where: target.name,
        }));
        const targets = [
            ...current.targets,
            ...collectTargets(entries, current.targets).targets,
        ];
        if (targets.length > CONFIG.maxTargets)
            return report(outcome, false, `${TOO_MANY_TARGETS}.`);
        store.edit(current, { ...current, targets });
        dialog.close();
    });
}
