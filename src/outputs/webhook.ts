import {
    isEnding,
    LINE_SUBJECT,
    noticeOf,
    type Alert,
    type AlertEvent,
} from "../model/alert";
import { isLineVerdict } from "../model/fault";
import type { Status } from "../model/status";
import { isForwarded, type Destination } from "../settings/config/outputs";
import {
    heldNotice,
    TEST_ALERT,
    webhookText,
    type WebhookEvent,
} from "../wording/alerts";
import type { OutputRequest } from "./endpoint";
import { formatOf, FORMATS, postingAddress } from "./formats";
import type { Entry } from "./outbox";
import type { Batch } from "./sender";

/** Only a server on this side of a cut can answer, and that is quick. */
const CUT_WAIT_MS = 3000;
const FIRST_TRY_MS = 5000;

function webhookRequest(
    event: WebhookEvent,
    alert: Alert,
    destination: Destination,
    site: string | undefined,
): OutputRequest {
    const text = `${site ?? "NetWatch"}: ${webhookText(event, alert)}`;
    const url = postingAddress(destination);
    return {
        url,
        ...FORMATS[formatOf(destination)].request(
            { event, alert, site, text },
            isForwarded(url) ? null : new URL(url),
        ),
    };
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
    readonly status: Pick<Status, "phase" | "situation" | "verdict" | "health">;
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
        status: { phase, situation, verdict, health },
        unreached,
    }: Circumstances,
): Batch | null {
    const cut = phase === "cut";
    // On a line that is troubled but carries something, an alert may still get through.
    const worthTrying =
        !cut && (isLineVerdict(verdict) || situation === "failing");
    const over =
        !cut &&
        !isLineVerdict(verdict) &&
        (health !== "degraded" || situation === "recovering");
    const endOf = ({ alert }: AlertEvent): Entry<"webhook"> | undefined =>
        entries.find(
            ({ payload }) => isEnding(payload) && payload.alert.id === alert.id,
        );
    for (const { key, payload } of entries) {
        const { type, alert, held, queuedMs } = payload;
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
        if (held) {
            const events = held.events.map(
                (event) => endOf(event)?.payload ?? event,
            );
            return batch("held", heldNotice({ ...held, events }, alert.endMs));
        }
        if (type === "held" || type === "digest") return batch(type);
        if (type !== "explained")
            return batch(type === "recovered" ? "recovery" : "interrupted");
        const end = endOf(payload);
        if (end)
            return batch(
                end.payload.type === "recovered" ? "summary" : "interrupted",
                end.payload.alert,
                end.key,
            );
        const waits =
            alert.subject === LINE_SUBJECT &&
            (over || (unreached && !worthTrying)) &&
            nowMs - queuedMs > FIRST_TRY_MS;
        if (!waits) return batch("alert");
    }
    return null;
}
