import {
    isEnding,
    lastedMs,
    LINE_SUBJECT,
    noticeOf,
    type Alert,
    type AlertEvent,
    type Held,
} from "../model/alert";
import type { Verdict } from "../model/fault";
import { sum, type Summary } from "../model/figures/statistics";
import { sentenceOf, wordingOf } from "./faults";
import { countOf, formatDuration, formatMs, formatShare } from "./format";

export type WebhookEvent =
    | "alert"
    | "recovery"
    | "summary"
    | "interrupted"
    | "held"
    | "digest"
    | "test";

type AlertWords = Pick<Alert, "title" | "evidence">;

/** For failing hosts, while there is no incident to name. */
export const UNNAMED_ALERT: AlertWords = {
    title: "Connection degraded",
    evidence: "More than 10% of the internet hosts are failing.",
};

export const TEST_ALERT: AlertWords = {
    title: "This is a test",
    evidence: "Alerts will arrive here.",
};

/** Less than this between the whole length and the downtime is not worth a clause. */
const SAME_LENGTH_MS = 3000;

export function limitWords(
    name: string,
    overMs: number,
    { count, failed, latency }: Summary,
): AlertWords {
    return {
        title: `${name} over ${overMs} ms`,
        evidence: latency
            ? `Its median was ${formatMs(latency.medianMs)} ms, and ${formatShare(failed, count)} of its probes failed.`
            : "It did not answer.",
    };
}

function lengthText(alert: Alert): string {
    const unsure = alert.cutShort || alert.unmeasuredMs > 0;
    return `${unsure ? "at least " : ""}${formatDuration(lastedMs(alert))}`;
}

export function notificationWords(
    { type, alert }: AlertEvent,
    verdict: Verdict | null,
): [title: string, body: string] {
    const ofLine = alert.subject === LINE_SUBJECT;
    if (type === "held") return [`NetWatch: ${alert.title}`, alert.evidence];
    if (type === "recovered")
        return [
            "NetWatch: recovered",
            `${ofLine ? "The trouble" : `${alert.title}: it`} lasted ${lengthText(alert)}.`,
        ];
    if (!ofLine) return [`NetWatch: ${alert.title}`, alert.evidence];
    return [
        "NetWatch: DEGRADED",
        verdict ? sentenceOf(wordingOf(verdict)) : UNNAMED_ALERT.evidence,
    ];
}

export const alertTime = (timeMs: number): string =>
    new Date(timeMs).toLocaleString("en-GB", {
        dateStyle: "medium",
        timeStyle: "long",
    });

export function webhookText(event: WebhookEvent, alert: Alert): string {
    const { title, evidence, startMs, endMs, downMs } = alert;
    const down =
        downMs > 0 && lastedMs(alert) - downMs > SAME_LENGTH_MS
            ? `, and the line was down for ${formatDuration(downMs)}`
            : "";
    const span = `from ${alertTime(startMs)} to ${alertTime(endMs)}. It lasted ${lengthText(alert)}${down}. ${evidence}`;
    return {
        test: `${title}. ${evidence}`,
        held: `${title}.\n${evidence}`,
        digest: `${title}.\n${evidence}`,
        alert: `${title} since ${alertTime(startMs)}. ${evidence}`,
        recovery: `Recovered. ${title} ${span}`,
        summary: `Over, and could not be announced at the time. ${title} ${span}`,
        interrupted: `Watching stopped before this was over. ${title} ${span}`,
    }[event];
}

const LISTED = 10;

/** The summary of quiet hours that ended at `endMs`. Those that go on come first, and then the longest. */
export function heldNotice({ events, count }: Held, endMs: number): Alert {
    const listed = events
        .toSorted(
            (a, b) =>
                Number(isEnding(a)) - Number(isEnding(b)) ||
                lastedMs(b.alert) - lastedMs(a.alert),
        )
        .slice(0, LISTED);
    const lines = listed.map(
        (event) =>
            `${event.alert.title}, from ${alertTime(event.alert.startMs)}: ${isEnding(event) ? `lasted ${lengthText(event.alert)}` : "still going on"}.`,
    );
    if (count > listed.length)
        lines.push(`And ${count - listed.length} more, which the log has.`);
    const startMs = Math.min(...events.map(({ alert }) => alert.startMs));
    return {
        ...noticeOf(
            "held",
            { startMs, endMs },
            `${countOf(count, "alert")} during quiet hours`,
            lines.join("\n"),
        ),
        downMs: sum(events.map(({ alert }) => alert.downMs)),
    };
}
