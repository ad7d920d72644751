import type { Source } from "../../../history/query/source";
import { runJob } from "../../../history/run-job";
import { find, setHidden } from "../../dom";
import type { Lookback } from "../../lookback";

export const NETWORK_MARKUP = `<label class="stack network-choice" hidden>Network <select name="network" class="field"></select></label>`;

/** Offers the networks that the history holds, once there are two. Returns a function that gives the source to read. */
export function networkSelect(
    dialog: HTMLElement,
    lookback: Lookback,
    preferred: (ids: readonly string[]) => string | undefined,
): () => Promise<Source> {
    const select = find<HTMLSelectElement>("[name=network]", dialog);
    const filled = runJob("networkNames", { source: lookback.source })
        // If the store cannot be read, the job that follows says so.
        .catch(() => [])
        .then((names) => {
            select.append(
                new Option("All networks", ""),
                ...names.map(({ id, name }) => new Option(name, id)),
            );
            select.value =
                (names.length > 1 && preferred(names.map(({ id }) => id))) ||
                "";
            if (select.selectedIndex < 0) select.value = "";
            setHidden(find(".network-choice", dialog), names.length < 2);
        });
    return () =>
        filled.then(() => ({
            ...lookback.source,
            network: select.value || undefined,
        }));
}
