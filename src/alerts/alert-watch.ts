import type { AppState } from "../engine/state/app-state";
import type { AlertEvent } from "../model/alert";
import type { Round } from "../model/sample";
import { isInternet } from "../model/target";
import type { AlertChoices } from "../settings/stored/alert-choices";
import { AlertBook, type OpenAlert } from "./open-alerts";
import { lineConcern, serviceConcerns, type Concern } from "./conditions";
import { LimitWatch, subjectOf } from "./limit-watch";

/** Applies the user's rules and limits to the state. */
export class AlertWatch {
    readonly book: AlertBook;
    private limits = new Map<string, LimitWatch>();

    constructor(
        private readonly state: AppState,
        inherited: readonly OpenAlert[],
    ) {
        this.book = new AlertBook(inherited);
    }

    /** Call after each batch of probes, and with each round. */
    step(choices: AlertChoices, nowMs: number, round?: Round): AlertEvent[] {
        const { state, book } = this;
        const concerns = [
            lineConcern(state, choices) ?? [],
            serviceConcerns(state, choices, nowMs),
            this.limitConcerns(choices, round),
        ].flat();
        const unwatched = book.open
            .filter(
                ({ alert }) =>
                    alert.cause === "limit" && !this.limits.has(alert.subject),
            )
            .flatMap(({ alert }) => book.interrupt(alert.subject));
        const events = book.step(concerns, nowMs, round?.intervalMs ?? 0);
        for (const { type, alert } of events)
            if (type === "recovered") this.limits.get(alert.subject)?.reset();
        return [...unwatched, ...events];
    }

    private limitConcerns({ limits }: AlertChoices, round?: Round): Concern[] {
        const { hosts, line } = this.state;
        const before = this.limits;
        this.limits = new Map();
        // While the line is down or catching up, that is no fault of an internet host.
        const cut =
            !!line &&
            (line.search.openSinceMs !== null || line.drops.length > 0);
        return limits.flatMap((limit) => {
            const subject = subjectOf(limit);
            const target = hosts.find(
                ({ target }) => target.id === limit.targetId,
            )?.target;
            if (!target || this.limits.has(subject)) return [];
            const watch = before.get(subject) ?? new LimitWatch(limit);
            this.limits.set(subject, watch);
            const sample = round?.samples.get(target.id);
            if (
                round &&
                sample &&
                !(cut && isInternet(target) && sample.status !== "ok")
            )
                watch.add(
                    {
                        timeMs: round.timeMs,
                        intervalMs: round.intervalMs,
                        ...sample,
                    },
                    this.book.has(subject),
                );
            return watch.concern(target.name) ?? [];
        });
    }
}
