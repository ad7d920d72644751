import type { Check } from "../../core/line/check";
import type { Probe, ProbeBatch } from "../../core/line/probe";
import type { Sample } from "../../model/sample";

export type FeedBatch = Omit<ProbeBatch, "online">;

/** Collects the outcomes of probes and checks between two batches. */
export class ProbeFeed {
    private probes: Probe[] = [];
    private checks: Check[] = [];
    private latest = new Map<string, Sample>();

    /** `hurry` asks for a batch soon, because a verdict may hang on it. */
    constructor(readonly hurry: () => void) {}

    add(probe: Probe): void {
        this.probes.push(probe);
    }

    addCheck(check: Check): void {
        this.checks.push(check);
    }

    addSample(hostId: string, sample: Sample): void {
        this.latest.set(hostId, sample);
    }

    drain(): Pick<FeedBatch, "probes" | "checks" | "latest"> {
        const { probes, checks, latest } = this;
        this.probes = [];
        this.checks = [];
        this.latest = new Map();
        return { probes, checks, latest };
    }
}
