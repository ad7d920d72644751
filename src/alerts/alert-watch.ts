import type { AlertEvent } from "../model/alert";
import { samplesOf, type Round } from "../model/sample";
import type { Status } from "../model/status";
import { isInternet } from "../model/target";
import type { AlertChoices } from "../settings/stored/alert-choices";
import { lineCondition, serviceConditions, type Condition } from "./conditions";
import { LimitWatch, subjectOf } from "./limit-watch";
import { OpenAlerts, type OpenAlert } from "./open-alerts";
import { speedCondition } from "./slow-tests";

/** Applies the user's rules and limits to the Status. */
export class AlertWatch {
    readonly open: OpenAlerts;
    private limits = new Map<string, LimitWatch>();
    private setBackMs: number | undefined;

    constructor(inherited: readonly OpenAlert[]) {
        this.open = new OpenAlerts(inherited);
    }

    /** Call whenever the worker has reported, with the round if one has just ended. */
    step(
        status: Status,
        round: Round | null,
        choices: AlertChoices,
        nowMs: number,
    ): AlertEvent[] {
        const { open } = this;
        this.followClock(status.clock?.setBackMs ?? 0);
        const conditions = [
            lineCondition(status, choices) ?? [],
            serviceConditions(status, choices),
            speedCondition(status, choices, nowMs) ?? [],
            this.limitConditions(status, round, choices),
        ].flat();
        const unwatched = open.all
            .filter(({ alert }) =>
                alert.cause === "speed"
                    ? choices.speedTests === 0
                    : alert.cause === "limit" &&
                      !this.limits.has(alert.subject),
            )
            .flatMap(({ alert }) => open.interrupt(alert.subject));
        const events = open.step(conditions, status, nowMs);
        for (const { type, alert } of events)
            if (type === "recovered") this.limits.get(alert.subject)?.reset();
        return [...unwatched, ...events];
    }

    private followClock(setBackMs: number): void {
        const byMs = (this.setBackMs ?? setBackMs) - setBackMs;
        this.setBackMs = setBackMs;
        if (byMs !== 0)
            for (const dated of [this.open, ...this.limits.values()])
                dated.shift(byMs);
    }

    private limitConditions(
        { hosts, phase }: Status,
        round: Round | null,
        { limits }: AlertChoices,
    ): Condition[] {
        const before = this.limits;
        this.limits = new Map();
        return limits.flatMap((limit) => {
            const subject = subjectOf(limit);
            const target = hosts.find(
                ({ target }) => target.id === limit.targetId,
            )?.target;
            if (!target || this.limits.has(subject)) return [];
            const watch = before.get(subject) ?? new LimitWatch(limit);
            this.limits.set(subject, watch);
            const [sample] = round ? samplesOf([round], target.id) : [];
            // While the line is down or catching up, that is no fault of an internet host.
            const excused =
                phase !== "up" && isInternet(target) && sample?.status !== "ok";
            if (sample && !excused) watch.add(sample, this.open.has(subject));
            return watch.condition(target.name) ?? [];
        });
    }
}
