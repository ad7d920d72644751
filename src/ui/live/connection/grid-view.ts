import type { Day } from "../../../history/query/calendar";
import type { Range } from "../../../history/query/source";
import { runJob } from "../../../history/run-job";
import { DAY_MS } from "../../../model/span";
import { GRID_LEGEND, hourGrid } from "../../charts/connection/hour-grid";
import { find, setHidden } from "../../dom";
import type { Lookback } from "../../lookback";

/** Reading a month by the hour is slow, and an hour's cell changes little. */
const FRESH_MS = 300_000;

/** The grid of days by hours, for ranges of several days. */
export class GridView {
    private readonly element = find("#connection .hours");
    private days: readonly Day[] = [];
    private loaded = "";
    private loading: AbortController | undefined;
    private drawnWidth = 0;

    constructor(
        private readonly lookback: Lookback,
        open: (range: Range) => void,
    ) {
        find(".legend", this.element).innerHTML = GRID_LEGEND.text;
        this.element.onclick = ({ target }): void => {
            const { from, to } = (target as SVGElement).dataset;
            if (from) open({ fromMs: Number(from), toMs: Number(to) });
        };
    }

    /** `news` is anything that changes when the incidents do. */
    update(width: number, utc: boolean, news: string): void {
        const { span } = this.lookback;
        setHidden(this.element, span.spanMs <= DAY_MS);
        if (span.spanMs <= DAY_MS) return;
        const range = this.lookback.rangeOf(span.spanMs);
        const subject = `${this.lookback.subject} ${span.label} ${utc} `;
        const wanted = `${subject}${news} ${Math.floor(range.toMs / FRESH_MS)}`;
        const show = (days: readonly Day[]): void => {
            this.days = days;
            find("div", this.element).innerHTML =
                days.length > 0
                    ? hourGrid(days, this.drawnWidth, utc).text
                    : "";
        };
        const resized = width !== this.drawnWidth;
        this.drawnWidth = width;
        if (!this.loaded.startsWith(subject)) show([]);
        else if (resized) show(this.days);
        if (wanted === this.loaded) return;
        this.loaded = wanted;
        this.loading?.abort();
        this.loading = new AbortController();
        // If the store cannot be read, the range's note says so.
        runJob(
            "calendar",
            { source: this.lookback.source, range, utc },
            this.loading,
        ).then(show, () => undefined);
    }
}
