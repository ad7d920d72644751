import { lastedMs, LINE_SUBJECT, type Alert } from "../model/alert";
import { isLineVerdict } from "../model/fault";
import type { Status } from "../model/status";
import type { OutputSettings } from "../settings/config/outputs";
import { TEST_ALERT, webhookText, type WebhookEvent } from "../wording/alerts";
import type { OutputRequest } from "./endpoint";
import type { Entry } from "./outbox";
import type { Batch } from "./sender";

/** Only a server on this side of a cut can answer, and that is quick. */
const CUT_WAIT_MS = 3000;
const FIRST_TRY_MS = 5000;

function webhookRequest(
    event: WebhookEvent,
    alert: Alert,
    { site, webhookFormat, webhookUrl = "" }: OutputSettings,
): OutputRequest {
    const text = `${site ?? "NetWatch"}: ${webhookText(event, alert)}`;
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
        place: alert.place ?? "unplaced",
        finding: alert.finding ?? "none",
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
        ...TEST_ALERT,
        hosts: [],
        downMs: 0,
        unmeasuredMs: 0,
    };
    return webhookRequest("test", alert, settings);
}

export interface Circumstances {
    readonly nowMs: number;
    readonly status: Pick<Status, "phase" | "situation" | "verdict">;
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
    { nowMs, status: { phase, situation, verdict }, unreached }: Circumstances,
): Batch | null {
    const cut = phase === "cut";
    // On a line that is troubled but carries something, an alert may still get through.
    const worthTrying =
        !cut && (isLineVerdict(verdict) || situation === "failing");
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
                ...(cut && { waitMs: CUT_WAIT_MS }),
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
            !worthTrying &&
            nowMs - queuedMs > FIRST_TRY_MS;
        if (!waits) return batch("alert");
    }
    return null;
}
