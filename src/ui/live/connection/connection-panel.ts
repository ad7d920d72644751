import "../../styles/line-chart.css";
import { lineChart, lineLegend } from "../../charts/connection/line-chart";
import {
    fitnessWords,
    lineFigures,
} from "../../charts/connection/line-figures";
import { html, type Markup } from "../../markup";
import { clockText } from "../../charts/time-ticks";
import { internetHosts, type AppState } from "../../../engine/state/app-state";
import { CONFIG } from "../../../model/config";
import { formatDuration } from "../../../wording/format";
import { storyOf } from "../../../wording/recap";
import { troubleTime } from "../../../model/figures/time-totals";
import type { Range } from "../../../history/query/source";
import { DAY_MS } from "../../../history/store/records";
import type { SettingsStore } from "../../../settings/settings-store";
import { find, setAttribute, setText } from "../../dom";
import type { Lookback } from "../../lookback";
import type { RowModel } from "../hosts/row-model";
import { SlicedWork, type Steps } from "../../sliced-work";
import { GridView } from "./grid-view";
import { liveLine, type LineView } from "./live-line";
import { RecentPast } from "./recent-past";

const GRADE_BANDS = { good: "green", fair: "yellow", poor: "red" };

/** The line at a glance: its chart, its figures, and what happened. */
export class ConnectionPanel {
    readonly past: RecentPast;
    private readonly element = find("#connection");
    private readonly plot = find(".plot-area", this.element);
    private readonly grid: GridView;
    private readonly markups = new WeakMap<Element, string>();
    private readonly work = new SlicedWork();
    private size = { width: 0, height: 0 };
    private live: readonly RowModel[] = [];

    constructor(
        private readonly state: AppState,
        private readonly settings: SettingsStore,
        private readonly lookback: Lookback,
        open: (range: Range) => void,
    ) {
        this.past = new RecentPast(state, lookback, () => this.draw());
        this.grid = new GridView(lookback, open);
        this.plot.onclick = (): void =>
            open(lookback.rangeOf(lookback.span.spanMs));
        new ResizeObserver(([entry]) => {
            const { width = 0, height = 0 } = entry?.contentRect ?? {};
            this.size = {
                width: Math.round(width),
                height: Math.round(height),
            };
            this.draw();
        }).observe(this.plot);
    }

    /** `live` are the rows of the live window. */
    render(live: readonly RowModel[]): void {
        this.live = live;
        this.draw(live.length <= CONFIG.fewHosts);
    }

    private draw(whole = false): void {
        this.work.run(this.steps(), whole, false);
    }

    private *steps(): Steps {
        const { state, lookback, past, size, live } = this;
        const { utc, folded } = this.settings.choices.switches;
        past.update();
        this.showStory(utc);
        if (folded || document.hidden || size.width === 0) return;

        const view: LineView =
            lookback.data ??
            liveLine(
                state,
                new Map(live.map(({ id, summary }) => [id, summary])),
                Date.now(),
            );
        yield;
        const { incidents } = past;
        const chart = lineChart(
            { ...view, incidents, utc },
            size.width,
            size.height,
        );
        yield;
        this.showMarkup(find("div", this.plot), chart);
        this.showMarkup(find(".legend", this.element), lineLegend(view.line));
        this.showFigures(view);
        this.grid.update(
            size.width,
            utc,
            incidents
                .slice(-1)
                .map(({ id, status }) => id + status)
                .join() + incidents.filter(({ ownDoing }) => ownDoing).length,
        );
    }

    private showFigures(view: LineView): void {
        const time = troubleTime(
            this.past.incidents,
            { startMs: view.fromMs, endMs: view.toMs },
            view.measuredMs,
        );
        // Without the stored incidents, the line would pass for faultless.
        const known = this.past.quietMs !== null;
        for (const [name, text] of Object.entries(lineFigures(view, time)))
            setText(
                find(`[data-figure=${name}]`, this.element),
                known ? text : "",
            );
        const words = (known ? fitnessWords(view, time) : []).map(
            ({ grade, text }) =>
                html`<span data-band="${GRADE_BANDS[grade]}">${text} </span>`,
        );
        this.showMarkup(find(".fitness", this.element), html`${words}`);
    }

    private showStory(utc: boolean): void {
        const { incidents, quietMs } = this.past;
        if (quietMs === null) return;
        const { recording } = this.lookback;
        const clock = (timeMs: number): string => {
            const time = clockText(timeMs, "minute", utc) + (utc ? " UTC" : "");
            return !recording && Date.now() - timeMs < 0.75 * DAY_MS
                ? time
                : `${time} on ${clockText(timeMs, "weekday", utc)}`;
        };
        const story = storyOf(incidents, clock);
        const silent =
            incidents.some(({ status }) => status === "ongoing") ||
            quietMs < 1000 ||
            (!recording && internetHosts(this.state).length < 2);
        const length = formatDuration(
            quietMs < 60_000 ? quietMs : quietMs - (quietMs % 60_000),
        );
        const quiet = silent
            ? ""
            : story
              ? `Quiet for ${length} since.`
              : `Quiet for ${length} of measuring.`;
        const element = find(".story", this.element);
        setAttribute(element, "data-incident-count", String(incidents.length));
        setText(find("strong", element), story);
        setText(find("span", element), quiet);
    }

    private showMarkup(element: Element, { text }: Markup): void {
        if (this.markups.get(element) !== text) element.innerHTML = text;
        this.markups.set(element, text);
    }
}
