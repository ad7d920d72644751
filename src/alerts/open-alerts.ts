import type { Alert, AlertEvent } from "../model/alert";
import { shifted } from "../model/span";
import type { Status } from "../model/status";
import type { Condition } from "./conditions";
import { endingOf, isWatched } from "./recovery";

export interface OpenAlert {
    readonly alert: Alert;
    readonly raisedMs: number;
    readonly seenMs: number;
    readonly explained: boolean;
}

/** The verdict can come a few seconds after the first failing rounds. */
const EXPLAIN_MS = 10_000;
/** Trouble after a longer absence deserves an alert of its own. */
const STALE_MS = 300_000;

/** The alerts that have been raised. It gives each one ending, even across a reload. */
export class OpenAlerts {
    private readonly alerts: Map<string, OpenAlert>;
    /** As an earlier page or leading tab left them. */
    private readonly inherited: Map<string, Alert>;
    private first = true;
    private count = 0;

    constructor(inherited: readonly OpenAlert[]) {
        this.alerts = new Map(
            inherited.map((open) => [open.alert.subject, open]),
        );
        this.inherited = new Map(
            inherited.map(({ alert }) => [alert.subject, alert]),
        );
    }

    get all(): OpenAlert[] {
        return [...this.alerts.values()];
    }

    has(subject: string): boolean {
        return this.alerts.has(subject);
    }

    step(
        conditions: readonly Condition[],
        status: Status,
        nowMs: number,
    ): AlertEvent[] {
        // Across a reload, a clock that was set back leaves no way to tell how long it has been.
        const stale = this.all.filter(
            ({ seenMs }) =>
                this.first && (nowMs < seenMs || nowMs - seenMs > STALE_MS),
        );
        this.first = false;
        const events = stale.flatMap(({ alert }) =>
            this.interrupt(alert.subject),
        );
        for (const condition of conditions)
            events.push(...this.follow(condition, status, nowMs));
        for (const open of this.all) {
            const { alert } = open;
            const lost = !conditions.some(
                (condition) => condition.alert.subject === alert.subject,
            );
            const ending = isWatched(alert, status)
                ? lost && endingOf(alert, status, true)
                : "interrupted";
            if (ending)
                events.push(this.close(ending, { ...alert, cutShort: true }));
            else this.alerts.set(alert.subject, { ...open, seenMs: nowMs });
        }
        return events;
    }

    /** Ends an alert whose end can no longer be seen, as when its limit is removed. */
    interrupt(subject: string): AlertEvent[] {
        const open = this.alerts.get(subject);
        return open
            ? [this.close("interrupted", { ...open.alert, cutShort: true })]
            : [];
    }

    /** Dates all by a clock that has been set, so that their lengths stay true. */
    shift(byMs: number): void {
        for (const [subject, open] of this.alerts)
            this.alerts.set(subject, {
                ...open,
                alert: shifted(open.alert, byMs),
                raisedMs: open.raisedMs + byMs,
            });
        for (const [subject, alert] of this.inherited)
            this.inherited.set(subject, shifted(alert, byMs));
    }

    private follow(
        { alert: found, stage, vague }: Condition,
        status: Status,
        nowMs: number,
    ): AlertEvent[] {
        const { subject, startMs, endMs, downMs, unmeasuredMs } = found;
        const before = this.alerts.get(subject);
        const id =
            before?.alert.id ?? `${found.cause}-${startMs}-${this.count}`;
        // A page that has just opened knows less than the alert does.
        const named =
            vague && before?.explained
                ? { ...before.alert, startMs, endMs, downMs, unmeasuredMs }
                : { ...found, id };
        const alert = joined(this.inherited.get(subject), named);
        const watched = isWatched(alert, status);
        if (!before && (stage !== "due" || !watched)) return [];
        const ending =
            stage === "over" && watched && endingOf(alert, status, false);
        if (ending) return [this.close(ending, alert)];

        if (!before) this.count++;
        const raisedMs = before?.raisedMs ?? nowMs;
        const explained =
            before?.explained || !vague || nowMs - raisedMs >= EXPLAIN_MS;
        this.alerts.set(subject, { alert, raisedMs, seenMs: nowMs, explained });
        const events: AlertEvent[] = before ? [] : [{ type: "raised", alert }];
        return explained && !before?.explained
            ? [...events, { type: "explained", alert }]
            : events;
    }

    private close(type: "recovered" | "interrupted", alert: Alert): AlertEvent {
        this.alerts.delete(alert.subject);
        this.inherited.delete(alert.subject);
        return { type, alert };
    }
}

/** After a reload, the trouble is found anew. A tab that takes over has known it all along. */
function joined(earlier: Alert | undefined, alert: Alert): Alert {
    if (!earlier) return alert;
    const gapMs = alert.startMs - earlier.endMs;
    const total = (key: "downMs" | "unmeasuredMs"): number =>
        gapMs >= 0
            ? earlier[key] + alert[key]
            : Math.max(earlier[key], alert[key]);
    return {
        ...alert,
        startMs: Math.min(earlier.startMs, alert.startMs),
        endMs: Math.max(earlier.endMs, alert.endMs),
        downMs: total("downMs"),
        unmeasuredMs: total("unmeasuredMs") + Math.max(0, gapMs),
    };
}
