import type { Alert, AlertEvent } from "../model/alert";
import type { Concern } from "./conditions";

export interface OpenAlert {
    readonly alert: Alert;
    readonly raisedMs: number;
    readonly seenMs: number;
    readonly explained: boolean;
}

/** The verdict can come a few seconds after the first failing rounds. */
const EXPLAIN_MS = 10_000;
/** A page that was reloaded needs this long to find a slow fault again. */
const FIND_AGAIN_MS = 60_000;
/** Trouble after a longer absence deserves an alert of its own. */
const STALE_MS = 300_000;

/** The alerts that have been raised. It gives each one recovery, even across a reload. */
export class AlertBook {
    private readonly alerts: Map<string, OpenAlert>;
    /** As an earlier page or leading tab left them. */
    private readonly inherited: Map<string, OpenAlert>;
    private readonly missingMs = new Map<string, number>();
    private readonly followed = new Set<string>();
    private count = 0;

    constructor(inherited: readonly OpenAlert[]) {
        this.alerts = new Map(
            inherited.map((open) => [open.alert.subject, open]),
        );
        this.inherited = new Map(this.alerts);
    }

    get open(): OpenAlert[] {
        return [...this.alerts.values()];
    }

    has(subject: string): boolean {
        return this.alerts.has(subject);
    }

    /** `measuredMs` is what has been measured since the last step. */
    step(
        concerns: readonly Concern[],
        nowMs: number,
        measuredMs: number,
    ): AlertEvent[] {
        const events: AlertEvent[] = [];
        for (const { alert, seenMs } of this.open) {
            const { subject } = alert;
            const found = concerns.some(
                (concern) => concern.alert.subject === subject,
            );
            const missingMs = found
                ? 0
                : (this.missingMs.get(subject) ?? 0) + measuredMs;
            this.missingMs.set(subject, missingMs);
            const stale =
                this.inherited.has(subject) &&
                !this.followed.has(subject) &&
                Math.abs(nowMs - seenMs) > STALE_MS;
            if (stale || missingMs >= FIND_AGAIN_MS)
                events.push(
                    this.close(stale ? "interrupted" : "recovered", {
                        ...alert,
                        cutShort: true,
                    }),
                );
        }
        for (const concern of concerns)
            events.push(...this.follow(concern, nowMs));
        return events;
    }

    /** Ends an alert whose end can no longer be seen, as when its limit is removed. */
    interrupt(subject: string): AlertEvent[] {
        const open = this.alerts.get(subject);
        return open
            ? [this.close("interrupted", { ...open.alert, cutShort: true })]
            : [];
    }

    private follow(
        { alert: found, stage, vague }: Concern,
        nowMs: number,
    ): AlertEvent[] {
        const { subject } = found;
        const before = this.alerts.get(subject);
        if (!before && stage !== "due") return [];
        const id =
            before?.alert.id ??
            `${found.cause}-${found.startMs}-${this.count++}`;
        // A page that has just opened knows less than the alert does.
        const named =
            vague && before?.explained
                ? { ...before.alert, ...spanOf(found) }
                : { ...found, id };
        const alert = joined(this.inherited.get(subject)?.alert, named);
        if (stage === "over") return [this.close("recovered", alert)];
        const raisedMs = before?.raisedMs ?? nowMs;
        const explained =
            before?.explained ||
            !vague ||
            Math.abs(nowMs - raisedMs) >= EXPLAIN_MS;
        this.alerts.set(subject, { alert, raisedMs, seenMs: nowMs, explained });
        this.followed.add(subject);
        const events: AlertEvent[] = before ? [] : [{ type: "raised", alert }];
        return explained && !before?.explained
            ? [...events, { type: "explained", alert }]
            : events;
    }

    private close(type: "recovered" | "interrupted", alert: Alert): AlertEvent {
        for (const kept of [
            this.alerts,
            this.inherited,
            this.missingMs,
            this.followed,
        ])
            kept.delete(alert.subject);
        return { type, alert };
    }
}

function spanOf({
    startMs,
    endMs,
    downMs,
    unmeasuredMs,
}: Concern["alert"]): Pick<
    Alert,
    "startMs" | "endMs" | "downMs" | "unmeasuredMs"
> {
    return { startMs, endMs, downMs, unmeasuredMs };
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
