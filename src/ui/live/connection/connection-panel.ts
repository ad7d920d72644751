import "../../styles/line-chart.css";
import type { Range } from "../../../history/query/source";
import { CONFIG } from "../../../model/config";
import { timeTotals } from "../../../model/figures/time-totals";
import { ownDoingSpans } from "../../../model/incident";
import { DAY_MS, type Span } from "../../../model/span";
import { isInternet } from "../../../model/target";
import { formatDuration, NO_FIGURE } from "../../../wording/format";
import { recapOf } from "../../../wording/recap";
import { lineChart } from "../../charts/connection/line-chart";
import {
    fitnessWords,
    lineFigures,
} from "../../charts/connection/line-figures";
import { watchOnScreen } from "../../charts/on-screen";
import { find, setAttribute, setHidden, setText } from "../../dom";
import { html, type Markup } from "../../markup";
import type { Page } from "../../page";
import { clockText } from "../../time-text";
import type { LiveRow } from "../hosts/row-model";
import { GridView } from "./grid-view";
import { liveLine, type LineView } from "./live-line";
import { RecentPast } from "./recent-past";

/** A figure that is still missing after this long needs more hosts, and not more time. */
const LEARNING_MS = 60_000;
const GRADE_BANDS = { good: "green", fair: "yellow", poor: "red" };

/** The line at a glance: its chart, its figures, and what happened. */
export class ConnectionPanel {
    readonly past: RecentPast;
    private readonly element = find("#connection");
    private readonly plot = find(".plot-area", this.element);
    private readonly grid: GridView;
    private readonly markups = new WeakMap<Element, string>();

    private size = { width: 0, height: 0 };
    private onScreen = false;
    private live: readonly LiveRow[] = [];

    constructor(
        private readonly page: Page,
        open: (range: Range) => void,
    ) {
        const { monitor, lookback } = page;
        this.past = new RecentPast(monitor, lookback, () => this.draw());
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
        watchOnScreen(this.plot, (onScreen) => {
            this.onScreen = onScreen;
            if (onScreen) this.draw();
        });
        addEventListener("beforeprint", () => this.draw(true));
    }

    /** The user's own doing within the live window. */
    get leftOut(): Span[] {
        const sinceMs = Date.now() - CONFIG.windowMs;
        return this.page.lookback.recording
            ? []
            : ownDoingSpans(this.past.incidents).filter(
                  ({ endMs }) => endMs > sinceMs,
              );
    }

    /** `live` are the rows of the live window. */
    render(live: readonly LiveRow[]): void {
        this.live = live;
        this.draw();
    }

    private draw(charted = this.onScreen): void {
        const { past, size, live } = this;
        const { monitor, settings, lookback } = this.page;
        const { utc, folded } = settings.choices.switches;
        setAttribute(
            find(".fold", this.element),
            "aria-expanded",
            String(!folded),
        );
        setHidden(find("#connection-body"), folded);
        past.update();
        this.showRecap(utc);
        if (folded || document.hidden || size.width === 0) return;
        const view: LineView =
            lookback.data ??
            liveLine(monitor.status, live, Date.now(), this.leftOut);
        const { incidents } = past;
        if (charted)
            this.showMarkup(
                find("div", this.plot),
                lineChart({ ...view, incidents, utc }, size.width, size.height),
            );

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
        const time = timeTotals(
            this.past.incidents,
            { startMs: view.fromMs, endMs: view.toMs },
            view.measuredMs,
        );
        // Without the stored incidents, the line would pass for faultless.
        const known = this.past.quietMs !== null;
        for (const [name, figure] of Object.entries(lineFigures(view, time))) {
            const text =
                figure === NO_FIGURE ? this.missing(name, view) : figure;
            setText(
                find(`[data-figure=${name}]`, this.element),
                known ? text : "",
            );
        }
        const early =
            this.isEarly(view) &&
            this.page.monitor.status.baselinesSinceMs === null;
        const words = (known && !early ? fitnessWords(view, time) : []).map(
            ({ grade, text }) =>
                html`<span data-band="${GRADE_BANDS[grade]}">${text} </span>`,
        );
        this.showMarkup(find(".fitness", this.element), html`${words}`);
    }

    /** Whether the page has only just begun to measure a line that seems sound. */
    private isEarly({ measuredMs }: LineView): boolean {
        const { lookback, monitor } = this.page;
        const { situation } = monitor.status;
        return (
            !lookback.data &&
            measuredMs < LEARNING_MS &&
            (situation === "starting" || situation === "calm")
        );
    }

    /** What stands in for a missing figure. */
    private missing(name: string, view: LineView): string {
        if (!this.isEarly(view)) return NO_FIGURE;
        const router = this.live.find(({ series }) => series.role === "gateway")
            ?.now?.status;
        if (name !== "router" || router === "pending") return "learning…";
        return router === "alive" ? "answers" : "not seen";
    }

    private showRecap(utc: boolean): void {
        const { incidents, quietMs } = this.past;
        if (quietMs === null) return;
        const { recording } = this.page.lookback;
        const { hosts } = this.page.monitor.status;
        const clock = (timeMs: number): string => {
            const time = clockText(timeMs, "minute", utc) + (utc ? " UTC" : "");
            return !recording && Date.now() - timeMs < 0.75 * DAY_MS
                ? time
                : `${time} on ${clockText(timeMs, "weekday", utc)}`;
        };
        const recap = recapOf(incidents, clock);
        const silent =
            incidents.some(({ status }) => status === "ongoing") ||
            quietMs < 1000 ||
            (!recording &&
                hosts.filter(({ target }) => isInternet(target)).length < 2);
        const length = formatDuration(
            quietMs < 60_000 ? quietMs : quietMs - (quietMs % 60_000),
        );
        const quiet = silent
            ? ""
            : recap
              ? `Quiet for ${length} since.`
              : `Quiet for ${length} of measuring.`;
        const element = find(".recap", this.element);
        setAttribute(element, "data-incident-count", String(incidents.length));
        setText(find("strong", element), recap);
        setText(find("span", element), quiet);
    }

    private showMarkup(element: Element, { text }: Markup): void {
        if (this.markups.get(element) !== text) element.innerHTML = text;
        this.markups.set(element, text);
    }
}
