import * as v from "valibot";
import { isEnding, type AlertEvent } from "../model/alert";
import { STORED_ALERT } from "../settings/stored/stored-alert";
import { StoredValue, whole } from "../settings/stored/stored-value";
import { heldNotice } from "../wording/alerts";

/** The oldest are only counted. */
const MAX_HELD = 100;

const HELD = v.object({
    count: v.number(),
    /** The ids of the open alerts that began in these quiet hours, so that nobody has heard of them. */
    untold: v.optional(v.array(v.string()), []),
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

const NOTHING_HELD = { count: 0, untold: [], events: [] };

/** What came during quiet hours. It outlasts a reload. */
export class HeldAlerts {
    private readonly held = new StoredValue<{
        count: number;
        untold: string[];
        events: AlertEvent[];
    }>({
        key: "held-alerts",
        label: "held alerts",
        empty: NOTHING_HELD,
        parse: whole(HELD),
    });

    /** Returns whether its alert began before the quiet hours, so that a webhook is owed the rest of it. */
    hold(event: AlertEvent): boolean {
        const { count, untold, events } = this.held.read();
        const { id } = event.alert;
        const others = events.filter(({ alert }) => alert.id !== id);
        const told = event.type !== "raised" && !untold.includes(id);
        this.held.write({
            count: count + Number(others.length === events.length),
            untold: untold
                .filter((other) => other !== id)
                .concat(told || isEnding(event) ? [] : id),
            events: [...others, event].slice(-MAX_HELD),
        });
        return told;
    }

    /** One summary of all that was held, or null if nothing was. `latest` has the alerts as they are now. */
    release(nowMs: number, latest: readonly AlertEvent[]): AlertEvent | null {
        const { count, events } = this.held.read();
        if (events.length === 0) return null;
        this.held.write(NOTHING_HELD);
        const held = {
            count,
            events: events.map(
                (event) =>
                    latest.findLast(
                        ({ alert }) => alert.id === event.alert.id,
                    ) ?? event,
            ),
        };
        return { type: "held", alert: heldNotice(held, nowMs), held };
    }
}
