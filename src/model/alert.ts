import type { Cause, Finding, Place, Symptom } from "./fault";
import type { Span } from "./span";

/** The subject of every alert about the connection. */
export const LINE_SUBJECT = "line";

/** Trouble as it is told to people. */
export interface Alert extends Span {
    /** What it is about. A subject has one alert at a time. */
    readonly subject: string;
    /** The same in an alert and in its recovery. */
    readonly id: string;
    readonly cause: Cause | "limit" | "speed";
    readonly symptom: Symptom;
    readonly place?: Place;
    readonly finding?: Finding;
    readonly title: string;
    readonly evidence: string;
    readonly hosts: readonly string[];
    /** Their ids, which outlast a rename. An alert about the line or its speed has none. */
    readonly hostIds?: readonly string[];
    readonly downMs: number;
    /** Time in which nothing was measured, so that it may have lasted longer. */
    readonly unmeasuredMs: number;
    /** Its end was not seen. */
    readonly cutShort?: boolean;
}

export interface AlertEvent {
    /**
     * `explained` follows `raised` once there is a cause to name. `interrupted`
     * stands for `recovered` where measuring stopped for long in the middle.
     * `held` sums up quiet hours, and like a `digest` is a notice.
     */
    readonly type:
        | "raised"
        | "explained"
        | "recovered"
        | "interrupted"
        | "held"
        | "digest";
    readonly alert: Alert;
    /** What a `held` sums up, so that it can be worded again if it has to wait. */
    readonly held?: Held;
}

/** The number of alerts in quiet hours, and the last word on each of the latest. */
export interface Held {
    readonly count: number;
    readonly events: readonly AlertEvent[];
}

export const isEnding = ({ type }: AlertEvent): boolean =>
    type === "recovered" || type === "interrupted";

/** A message that is about no one fault, in the form that the outbox keeps. */
export function noticeOf(
    kind: string,
    span: Span,
    title: string,
    evidence: string,
): Alert {
    return {
        ...span,
        subject: kind,
        id: `${kind}-${span.endMs}`,
        cause: "connection",
        symptom: "down",
        title,
        evidence,
        hosts: [],
        downMs: 0,
        unmeasuredMs: 0,
    };
}

export const lastedMs = ({
    startMs,
    endMs,
    unmeasuredMs,
}: Span & Pick<Alert, "unmeasuredMs">): number =>
    endMs - startMs - unmeasuredMs;
