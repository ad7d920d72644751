import { formatShare } from "../../wording/format";
import type { RangeData } from "../../history/query/range-data";
import { create, find, setAttribute, setHidden, setText } from "../dom";
import { SPANS, type Lookback } from "../lookback";
import { timeText } from "../time-text";

/** Builds the switch. Returns a function that shows what is chosen. */
export function rangeSwitch(lookback: Lookback): () => void {
    const buttons = SPANS.map((span) =>
        create(
            "button",
            { onclick: () => lookback.choose(span, lookback.recording) },
            span.label,
        ),
    );
    find("#ranges").append(...buttons);
    find("#recording button").onclick = (): void => lookback.view(null);
    find("#only-network").onclick = (): void => lookback.limitTo(null);
    return () => {
        const { span, recording, busy, data, network } = lookback;
        setHidden(find("#only-network"), !network);
        setText(
            find("#only-network"),
            network ? `Only ${network.name}. Show all` : "",
        );
        buttons.forEach((button, index) =>
            setAttribute(button, "aria-pressed", String(SPANS[index] === span)),
        );
        setAttribute(find("#hosts"), "aria-busy", busy ? "true" : null);
        setText(find("#range-note"), noteOn(data));
        setHidden(find("#recording"), !recording);
        if (!recording) return;
        const end = timeText(recording.toMs, { date: true });
        setText(
            find("#recording p"),
            `This is the imported recording “${recording.name}”, which ends ${end}. This device's own monitor goes on in the top bar.`,
        );
    };
}

function noteOn(data: RangeData | null): string {
    if (!data) return "Live";
    if (data.warning) return data.warning;
    if (data.hosts.length === 0) return "Nothing was measured in this range.";
    const measured = `${formatShare(data.measuredMs, data.toMs - data.fromMs)} of this range was measured.`;
    return data.approximate
        ? `${measured} Figures marked ≈ are approximate: they come from summaries.`
        : measured;
}
