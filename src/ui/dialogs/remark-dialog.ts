import { storageFault } from "../../history/store/database";
import { saveRemark } from "../../history/store/remarks";
import { MAX_NOTE_LENGTH, type Incident } from "../../model/incident";
import { incidentTitle } from "../../wording/incidents";
import { find, setHidden, setText } from "../dom";
import { timeText } from "../time-text";
import { onAction, openDialog, report } from "./dialog";

const MARKUP = `
<p class="hint"></p>
<label class="stack">Note <textarea class="field link" rows="3" maxlength="${MAX_NOTE_LENGTH}" placeholder="I restarted the router" autofocus></textarea></label>
<div class="own"><label class="check"><input type="checkbox" /> This was my own doing</label>
<p class="hint">It stays in the log, but its time leaves every figure. The report says how many were left out.</p></div>
<div class="outcome" role="status"></div>
<div class="line foot"><span class="hint">Notes appear in exports and in the report.</span><button class="button primary push" data-action="save">Save</button></div>`;

export function openRemark(
    incident: Incident,
    database: string,
    utc: boolean,
    onSaved: () => void,
): void {
    const dialog = openDialog(incidentTitle(incident), MARKUP);
    const note = find<HTMLTextAreaElement>("textarea", dialog);
    const ownDoing = find<HTMLInputElement>("input", dialog);
    setText(
        find(".hint", dialog),
        timeText(incident.startMs, { utc, date: true }),
    );
    setHidden(find(".own", dialog), incident.verdict === "service");
    note.value = incident.note ?? "";
    ownDoing.checked = !!incident.ownDoing;
    onAction(dialog, "save", async () => {
        try {
            await saveRemark(database, incident, {
                // Only what was changed, since another tab may have changed the rest.
                ...(note.value.trim() !== (incident.note ?? "") && {
                    note: note.value.trim(),
                }),
                ...(ownDoing.checked !== !!incident.ownDoing && {
                    ownDoing: ownDoing.checked,
                }),
            });
        } catch (error) {
            return report(
                find(".outcome", dialog),
                false,
                `${storageFault(error)} The note was not saved.`,
            );
        }
        onSaved();
        dialog.close();
    });
}
