import type { Probe, ProbeBatch } from "../core/line/probe";
import type { Sample } from "../core/sample";

export type FeedBatch = Omit<ProbeBatch, "online">;

/** Collects the probes' outcomes between two batches. */
export class ProbeFeed {
    private probes: Probe[] = [];
    private latest = new Map<string, Sample>();

    /** `hurry` asks for a batch soon, because a verdict may hang on it. */
    constructor(readonly hurry: () => void) {}

    add(probe: Probe): void {
        this.probes.push(probe);
    }

    addSample(hostId: string, sample: Sample): void {
        this.latest.set(hostId, sample);
    }

    drain(): Omit<FeedBatch, "nowMs"> {
        const { probes, latest } = this;
        this.probes = [];
        this.latest = new Map();
        return { probes, latest };
    }
}
