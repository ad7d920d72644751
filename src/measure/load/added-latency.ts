// How much later the probes were under load than their own hosts' had been when idle.
import { quantile } from "../../model/figures/statistics";
import type { Probe } from "../../model/measurement";
import type { Span } from "../../model/span";

/** The probes of some hosts, from shortly before a test until its end. */
export class LatencyRecord {
    private readonly probes = new Map<string, Probe>();

    constructor(
        private readonly hostIds: ReadonlySet<string>,
        private readonly idleUntilMs: number,
    ) {}

    /** A probe that is reported again replaces its earlier self. */
    add(probes: readonly Probe[]): void {
        for (const probe of probes)
            if (this.hostIds.has(probe.hostId))
                this.probes.set(`${probe.sentMs} ${probe.hostId}`, probe);
    }

    /** By host. The lower median, since a host's first probe may have paid for a connection. */
    idleMs(): Map<string, number> {
        const timesMs = new Map<string, number[]>();
        for (const {
            hostId,
            sentMs,
            outcome,
            elapsedMs,
        } of this.probes.values())
            if (outcome === "answered" && sentMs + elapsedMs < this.idleUntilMs)
                timesMs.set(hostId, [
                    ...(timesMs.get(hostId) ?? []),
                    elapsedMs,
                ]);
        return new Map(
            [...timesMs].map(([id, all]) => [id, quantile(all, 0.5) ?? 0]),
        );
    }

    /** An unanswered probe was late by at least as long as it has waited. */
    excesses(): { sentMs: number; excessMs: number }[] {
        const idleMs = this.idleMs();
        return [...this.probes.values()].flatMap(
            ({ hostId, sentMs, outcome, elapsedMs }) => {
                const usualMs = idleMs.get(hostId);
                return usualMs === undefined ||
                    outcome === "void" ||
                    outcome === "refused"
                    ? []
                    : { sentMs, excessMs: elapsedMs - usualMs };
            },
        );
    }

    excessesIn({ startMs, endMs }: Span): number[] {
        return this.excesses().flatMap(({ sentMs, excessMs }) =>
            sentMs >= startMs && sentMs < endMs ? excessMs : [],
        );
    }

    /** Whether the device stalled under any probe of this time. */
    spoiledIn({ startMs, endMs }: Span): boolean {
        return [...this.probes.values()].some(
            ({ outcome, sentMs, elapsedMs }) =>
                outcome === "void" &&
                sentMs < endMs &&
                sentMs + elapsedMs >= startMs,
        );
    }

    idleExcesses(): number[] {
        return this.excessesIn({ startMs: 0, endMs: this.idleUntilMs });
    }
}
