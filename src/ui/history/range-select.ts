import type { Range } from "../../history/query/source";
import { find } from "../dom";
import { SPANS, type Lookback } from "../lookback";

export const RANGE_MARKUP = `<label>Range <select class="field"></select></label>`;

/** Fills a dialog's range field. Returns a function that reads it. */
export function rangeSelect(
    dialog: HTMLElement,
    lookback: Lookback,
): () => Range {
    const select = find<HTMLSelectElement>("select", dialog);
    for (const { label, spanMs } of SPANS)
        select.add(new Option(`Last ${label}`, String(spanMs)));
    select.add(new Option("Everything", String(Infinity)));
    // The live window is where the page starts, but rarely what is wanted here.
    select.value = String((lookback.data ? lookback.span : SPANS[2]).spanMs);
    return () => lookback.rangeOf(Number(select.value));
}

export function fileName(
    what: string,
    { toMs }: Range,
    extension: string,
): string {
    return `netwatch-${what}-${new Date(toMs).toISOString().slice(0, 19).replaceAll(":", "")}Z.${extension}`;
}
