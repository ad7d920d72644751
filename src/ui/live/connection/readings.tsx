import type { FunctionComponent, VNode } from "preact";
import { spanOf } from "../../../history/query/source";
import { timeTotals } from "../../../model/figures/time-totals";
import type { Incident } from "../../../model/incident";
import type { Status } from "../../../model/status";
import { lossText, NO_FIGURE } from "../../../wording/format";
import {
    fitnessWords,
    lineFigures,
} from "../../charts/connection/line-figures";
import { Figure } from "../../controls";
import type { LineView } from "./live-line";

const GRADE_BANDS = { good: "green", fair: "yellow", poor: "red" };
/** A figure that is still missing after this long needs more hosts, and not more time. */
const LEARNING_MS = 60_000;

/** No answer at all is no loss of 0.0%, and HTTP/3 can hide a part of the loss. */
export function liveLossText(
    { phase, verdict, verdicts }: Status,
    percent: number | null,
): string {
    if (phase === "cut" || verdict?.outage) return "no answer";
    const floor =
        percent !== null &&
        verdicts.some((one) => one.kind === "loss" && one.evidence.atLeast);
    return `${floor ? "at least " : ""}${lossText(percent)}`;
}

/** The connection's figures. `status` is given while they are those of the live window. */
export const Readings: FunctionComponent<{
    view: LineView;
    /** Null until the stored ones are known, without which the line would pass for faultless. */
    incidents: readonly Incident[] | null;
    status: Status | undefined;
}> = ({ view, incidents, status }) => {
    const time = timeTotals(incidents ?? [], spanOf(view), view.measuredMs);
    const figures = {
        ...lineFigures(view, time),
        ...(status && { loss: liveLossText(status, view.lossPercent) }),
    };
    const early =
        view.measuredMs < LEARNING_MS &&
        (status?.situation === "starting" || status?.situation === "calm");
    const router = status?.hosts.find(
        ({ target }) => target.role === "gateway",
    );
    type Name = keyof typeof figures;
    const text = (name: Name): string => {
        if (!incidents) return "…";
        if (figures[name] !== NO_FIGURE || !early) return figures[name];
        if (name !== "router") return "learning…";
        if (router?.refusals === "alive") return "answers";
        return router && !router.current ? "learning…" : "not seen";
    };
    const figure = (name: Name, label: string, title?: string): VNode => (
        <Figure label={label} title={title} data-figure={name}>
            {text(name)}
        </Figure>
    );
    const judged = incidents && !(early && status.baselinesSinceMs === null);
    return (
        <div class="readings">
            <dl>
                {figure(
                    "latency",
                    "Latency",
                    "The median to the nearest hosts",
                )}
                {figure("jitter", "Jitter")}
                <Figure
                    label="Estimated loss"
                    title="Estimated from probes that had to be sent again"
                    id="loss"
                    data-figure="loss"
                    data-loss-percent={view.lossPercent?.toFixed(1)}
                >
                    {text("loss")}
                </Figure>
                {figure("availability", "Availability", "Of the measured time")}
                {figure("router", "Router")}
            </dl>
            <p class="fitness">
                {judged &&
                    fitnessWords(view, time).map(({ grade, text }) => (
                        <span data-band={GRADE_BANDS[grade]}>{text} </span>
                    ))}
            </p>
        </div>
    );
};
