import { LINE_SUBJECT, noticeOf, type Alert } from "../model/alert";
import { isLineVerdict } from "../model/fault";
import type { Status } from "../model/status";
import {
    WEBHOOK_FORMATS,
    type Destination,
    type WebhookFormat,
} from "../settings/config/outputs";
import { TEST_ALERT, webhookText, type WebhookEvent } from "../wording/alerts";
import type { OutputRequest } from "./endpoint";
import { discord } from "./formats/discord";
import type { Format } from "./formats/format";
import { gotify } from "./formats/gotify";
import { json } from "./formats/json";
import { plain } from "./formats/plain";
import { slack } from "./formats/slack";
import { teams } from "./formats/teams";
import { telegram } from "./formats/telegram";
import type { Entry } from "./outbox";
import type { Batch } from "./sender";

/** Only a server on this side of a cut can answer, and that is quick. */
const CUT_WAIT_MS = 3000;
const FIRST_TRY_MS = 5000;

export const FORMATS: Record<WebhookFormat, Format> = {
    discord,
    slack,
    telegram,
    gotify,
    teams,
    text: plain,
    json,
};

export function formatOf({
    url,
    format,
}: Omit<Destination, "id">): WebhookFormat {
    return (
        WEBHOOK_FORMATS.find((name) => name === format) ??
        WEBHOOK_FORMATS.find((name) => FORMATS[name].owns(new URL(url))) ??
        "json"
    );
}

function webhookRequest(
    event: WebhookEvent,
    alert: Alert,
    destination: Destination,
    site: string | undefined,
): OutputRequest {
    const text = `${site ?? "NetWatch"}: ${webhookText(event, alert)}`;
    return FORMATS[formatOf(destination)].request(
        { event, alert, site, text },
        new URL(destination.url),
    );
}

export function testRequest(
    destination: Destination,
    site: string | undefined,
    nowMs: number,
): OutputRequest {
    const alert = noticeOf(
        "test",
        { startMs: nowMs, endMs: nowMs },
        TEST_ALERT.title,
        TEST_ALERT.evidence,
    );
    return webhookRequest("test", alert, destination, site);
}

export interface Circumstances {
    readonly site: string | undefined;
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
    destination: Destination,
    {
        site,
        nowMs,
        status: { phase, situation, verdict },
        unreached,
    }: Circumstances,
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
                ...webhookRequest(event, told, destination, site),
                ...(cut && { waitMs: CUT_WAIT_MS }),
            },
        });
        if (type === "held" || type === "digest") return batch(type);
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
