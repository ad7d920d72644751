import { formatDuration } from "../wording/format";
import { lastedMs, lengthText, LINE_SUBJECT, type Alert } from "../model/alert";
import type { OutputSettings } from "../settings/config/outputs";
import type { Batch } from "./sender";
import type { OutputRequest } from "./endpoint";
import type { Entry } from "./outbox";

export type WebhookEvent =
    "alert" | "recovery" | "summary" | "interrupted" | "test";

/** Only a server on this side of a cut can answer, and that is quick. */
const CUT_WAIT_MS = 3000;
const FIRST_TRY_MS = 5000;

const clock = (timeMs: number): string =>
    new Date(timeMs).toLocaleString("en-GB", {
        dateStyle: "medium",
        timeStyle: "long",
    });

function textOf(event: WebhookEvent, alert: Alert): string {
    const { title, evidence, startMs, endMs, downMs } = alert;
    const down =
        downMs > 0 && lastedMs(alert) - downMs > 3000
            ? `, and the line was down for ${formatDuration(downMs)}`
            : "";
    const span = `from ${clock(startMs)} to ${clock(endMs)}. It lasted ${lengthText(alert)}${down}. ${evidence}`;
    return {
        test: `${title}. ${evidence}`,
        alert: `${title} since ${clock(startMs)}. ${evidence}`,
        recovery: `Recovered. ${title} ${span}`,
        summary: `Over, and could not be announced at the time. ${title} ${span}`,
        interrupted: `Watching stopped before this was over. ${title} ${span}`,
    }[event];
}

export function webhookRequest(
    event: WebhookEvent,
    alert: Alert,
    { site, webhookFormat, webhookUrl = "" }: OutputSettings,
): OutputRequest {
    const text = `${site ?? "NetWatch"}: ${textOf(event, alert)}`;
    const ntfy = /(^|\.)ntfy\./.test(new URL(webhookUrl).hostname);
    if (webhookFormat ? webhookFormat === "text" : ntfy)
        return { body: text, headers: { Title: "NetWatch" } };
    const { id, cause, symptom, title, evidence, hosts } = alert;
    const message = {
        version: 1,
        event,
        id,
        site: site ?? null,
        cause,
        symptom,
        title,
        evidence,
        hosts,
        start: new Date(alert.startMs).toISOString(),
        end: event === "alert" ? null : new Date(alert.endMs).toISOString(),
        durationS: Math.round(lastedMs(alert) / 100) / 10,
        downS: Math.round(alert.downMs / 100) / 10,
        atLeast:
            event === "alert" || !!alert.cutShort || alert.unmeasuredMs > 0,
        text,
    };
    return {
        body: JSON.stringify(message),
        headers: { "Content-Type": "application/json" },
    };
}

export function testRequest(
    settings: OutputSettings,
    nowMs: number,
): OutputRequest {
    const alert: Alert = {
        subject: LINE_SUBJECT,
        id: `test-${nowMs}`,
        startMs: nowMs,
        endMs: nowMs,
        cause: "connection",
        symptom: "down",
        title: "This is a test",
        evidence: "Alerts will arrive here.",
        hosts: [],
        downMs: 0,
        unmeasuredMs: 0,
    };
    return webhookRequest("test", alert, settings);
}

export interface Circumstances {
    readonly nowMs: number;
    readonly line: "cut" | "troubled" | "well";
    /** The webhook gave no answer the last time, or has not been tried. */
    readonly unreached: boolean;
}

/**
 * The next message. An alert that the line kept back would be stale when the line
 * returns, so it waits for its recovery, and the two go as one.
 */
export function webhookBatch(
    entries: readonly Entry<"webhook">[],
    settings: OutputSettings,
    { nowMs, line, unreached }: Circumstances,
): Batch | null {
    for (const { key, payload } of entries) {
        const { type, alert, queuedMs } = payload;
        const batch = (
            event: WebhookEvent,
            told = alert,
            ...more: number[]
        ): Batch => ({
            keys: [key, ...more],
            request: {
                ...webhookRequest(event, told, settings),
                ...(line === "cut" && { waitMs: CUT_WAIT_MS }),
            },
        });
        if (type !== "explained")
            return batch(type === "recovered" ? "recovery" : "interrupted");
        const end = entries.find(
            (other) => other.key !== key && other.payload.alert.id === alert.id,
        );
        if (end)
            return batch(
                end.payload.type === "recovered" ? "summary" : "interrupted",
                end.payload.alert,
                end.key,
            );
        const waits =
            alert.subject === LINE_SUBJECT &&
            unreached &&
            line !== "troubled" &&
            nowMs - queuedMs > FIRST_TRY_MS;
        if (!waits) return batch("alert");
    }
    return null;
}
