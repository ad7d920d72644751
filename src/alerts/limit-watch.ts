import { summariseSamples } from "../model/figures/statistics";
import { SAME_INCIDENT_MS } from "../model/incident";
import type { TimedSample } from "../model/sample";
import { shifted, type Span } from "../model/span";
import type { Limit } from "../settings/stored/alert-choices";
import { limitWords } from "../wording/alerts";
import type { Condition } from "./conditions";

/** A few quick answers do not start the count afresh. */
const OVER_SHARE = 0.8;
const LONGEST_CALM_MS = 300_000;
const KEPT_SAMPLES = 150;

interface Spell extends Span {
    readonly measuredMs: number;
    readonly overMs: number;
    readonly samples: readonly TimedSample[];
}

export const subjectOf = ({ targetId, overMs, forS }: Limit): string =>
    `limit ${overMs} ${forS} ${targetId}`;

/** Follows one target against its own limit. A failed probe is over any limit. */
export class LimitWatch {
    /** Up to the last sample that was over. */
    private spell: Spell | null = null;
    private since: TimedSample[] = [];
    private lastOver = false;

    constructor(private readonly limit: Limit) {}

    /** `open` says whether its alert has been raised. */
    add(sample: TimedSample, open: boolean): void {
        const { timeMs, intervalMs } = sample;
        const over =
            sample.status !== "ok" || sample.latencyMs > this.limit.overMs;
        // One slow answer must not put off a recovery.
        const counts = over && (!open || this.lastOver);
        this.lastOver = over;
        if (!open && this.spell && !this.mayGoOn(this.spell, sample))
            this.spell = null;
        if (!this.spell) this.since = [];
        this.since.push(sample);
        if (!counts) return;
        const {
            startMs = timeMs,
            measuredMs = 0,
            overMs = 0,
            samples = [],
        } = this.spell ?? {};
        this.spell = {
            startMs,
            endMs: timeMs + intervalMs,
            measuredMs: measuredMs + this.sinceMs(),
            overMs: overMs + intervalMs,
            samples: [...samples, ...this.since].slice(-KEPT_SAMPLES),
        };
        this.since = [];
    }

    condition(name: string): Condition | null {
        const { spell, limit } = this;
        if (!spell) return null;
        const { startMs, endMs, measuredMs, samples } = spell;
        const forMs = 1000 * limit.forS;
        const summary = summariseSamples(samples);
        const over =
            this.sinceMs() >=
            Math.max(SAME_INCIDENT_MS, Math.min(forMs, LONGEST_CALM_MS));
        const due = measuredMs >= forMs && this.since.length === 0;

        // Rounds keep to a grid, so a real gap is at least an interval long.
        const gapMs = endMs - startMs - measuredMs;
        return {
            stage: over ? "over" : due ? "due" : "watched",
            alert: {
                subject: subjectOf(limit),
                startMs,
                endMs,
                cause: "limit",
                symptom: summary.latency ? "slow" : "down",
                ...limitWords(name, limit.overMs, summary),
                hosts: [name],
                hostIds: [limit.targetId],
                downMs: 0,
                unmeasuredMs: gapMs > 250 ? gapMs : 0,
            },
        };
    }

    /** Dates it by a clock that has been set. */
    shift(byMs: number): void {
        this.spell &&= shifted(this.spell, byMs);
    }

    /** After its recovery, the next spell starts from nothing. */
    reset(): void {
        this.spell = null;
    }

    private sinceMs(): number {
        return this.since.reduce(
            (total, { intervalMs }) => total + intervalMs,
            0,
        );
    }

    private mayGoOn(
        spell: Spell,
        { timeMs, intervalMs }: TimedSample,
    ): boolean {
        return (
            spell.overMs >= OVER_SHARE * (spell.measuredMs + this.sinceMs()) &&
            Math.abs(timeMs - spell.endMs) <= SAME_INCIDENT_MS + 2 * intervalMs
        );
    }
}
