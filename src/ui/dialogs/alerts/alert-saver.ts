import { mergeChanges } from "../../../settings/merge-changes";
import type { SettingsStore } from "../../../settings/settings-store";
import type { AlertChoices } from "../../../settings/stored/alert-choices";
import type { StorageProblem } from "../../../settings/stored/stored-value";

export const unsavedText = (problem: StorageProblem | null): string | null =>
    problem &&
    `${problem === "newer" ? "Your alert settings come from a newer NetWatch" : "This browser's storage is full or blocked"}, so that lasts only until this page closes.`;

/** Returns a function that saves what has changed in a form since it was filled or last saved, and gives any fault. */
export function alertSaver(
    store: SettingsStore,
    entered: () => Partial<AlertChoices>,
): () => string | null {
    let shown = entered();
    return () => {
        const before = shown;
        shown = entered();
        return unsavedText(
            store.changeAlerts((alerts) => mergeChanges(alerts, before, shown)),
        );
    };
}
