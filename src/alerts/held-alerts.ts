import * as v from "valibot";
import { noticeOf, type AlertEvent } from "../model/alert";
import { STORED_ALERT } from "../settings/stored/stored-alert";
import { SharedValue } from "../settings/stored/stored-json";
import { heldWords } from "../wording/alerts";
/** The oldest are only counted. */
const MAX_HELD = 100;

const HELD = v.object({
    count: v.number(),
    events: v.array(
        v.object({
            type: v.picklist([
                "raised",
                "explained",
                "recovered",
                "interrupted",
            ]),
            alert: STORED_ALERT,
        }),
    ),
});

/** What came during quiet hours. It outlasts a reload. */
export class HeldAlerts {
    private readonly held = new SharedValue<{
        count: number;
        events: AlertEvent[];
    }>("held-alerts", (json) =>
        v.parse(v.fallback(HELD, { count: 0, events: [] }), json),
    );

    hold(event: AlertEvent): void {
        const { count, events } = this.held.read();
        const others = events.filter(
            ({ alert }) => alert.id !== event.alert.id,
        );
        this.held.write({
            count: count + Number(others.length === events.length),
            events: [...others, event].slice(-MAX_HELD),
        });
    }

    /** One summary of all that was held, or null if nothing was. */
    release(nowMs: number): AlertEvent | null {
        const { count, events } = this.held.read();
        if (events.length === 0) return null;
        this.held.write({ count: 0, events: [] });
        const startMs = Math.min(...events.map(({ alert }) => alert.startMs));
        const { title, evidence } = heldWords(events, count);
        return {
            type: "held",
            alert: noticeOf("held", { startMs, endMs: nowMs }, title, evidence),
        };
    }
}
