import type { Range } from "../../../history/query/source";
import { timeAt, wallTime } from "../../../history/query/wall-clock";
import { find } from "../../dom";
import { SPANS, type Lookback } from "../../lookback";

export const RANGE_MARKUP = `
<div class="line range">
    <label class="stack">Range <select class="field"></select></label>
    <label class="stack">Start date <input class="field" name="start" type="date" /></label>
    <label class="stack">End date <input class="field" name="end" type="date" /></label>
</div>`;

const DATES = "dates";

/** Fills a dialog's range fields. Returns a function that reads them, and throws if they make no range. */
export function rangeSelect(
    dialog: HTMLElement,
    lookback: Lookback,
    utc: boolean,
): () => Range {
    const select = find<HTMLSelectElement>("select", dialog);
    const start = find<HTMLInputElement>("[name=start]", dialog);
    const end = find<HTMLInputElement>("[name=end]", dialog);
    for (const { label, spanMs } of SPANS)
        select.add(new Option(`Last ${label}`, String(spanMs)));
    select.add(new Option("Everything", String(Infinity)));
    select.add(new Option(utc ? "These dates (UTC)" : "These dates", DATES));
    const showDates = (): void => {
        if (select.value === DATES) return;
        const { fromMs, toMs } = lookback.rangeOf(Number(select.value));
        start.value = fromMs > 0 ? dateText(fromMs, utc) : "";
        end.value = dateText(toMs, utc);
    };
    // The live window is where the page starts, but rarely what is wanted here.
    select.value = String((lookback.data ? lookback.span : SPANS[2]).spanMs);
    showDates();
    select.onchange = showDates;
    start.oninput = end.oninput = (): void => void (select.value = DATES);
    return () =>
        select.value === DATES
            ? rangeOfDates(
                  start.value,
                  end.value,
                  lookback.rangeOf(0).toMs,
                  utc,
              )
            : lookback.rangeOf(Number(select.value));
}

function dateText(timeMs: number, utc: boolean): string {
    const { year, month, day } = wallTime(timeMs, utc);
    return new Date(Date.UTC(year, month, day)).toISOString().slice(0, 10);
}

/** Both days whole, but not past `latestMs`. The dates are as a date field gives them. */
export function rangeOfDates(
    start: string,
    end: string,
    latestMs: number,
    utc: boolean,
): Range {
    if (!start || !end)
        throw new Error(`Choose ${start ? "an end" : "a start"} date.`);
    const midnightMs = (date: string, later: number): number => {
        const [year = 0, month = 1, day = 1] = date.split("-").map(Number);
        return year < 1970
            ? 0
            : Math.max(
                  0,
                  timeAt(
                      { year, month: month - 1, day: day + later, hour: 0 },
                      utc,
                  ),
              );
    };
    const [fromMs, toMs] = [midnightMs(start, 0), midnightMs(end, 1)];
    if (fromMs >= toMs)
        throw new Error("The start date is after the end date.");
    if (fromMs >= latestMs)
        throw new Error("The start date is after the last measurement.");
    return { fromMs, toMs: Math.min(toMs, latestMs) };
}

export function fileName(
    what: string,
    { toMs }: Range,
    extension: string,
): string {
    return `netwatch-${what}-${new Date(toMs).toISOString().slice(0, 19).replaceAll(":", "")}Z.${extension}`;
}
