import { Engine, type Checkpoint } from "../engine";
import type { Command, Measurement } from "../model/measurement";

/** After this many batches a mirror asks for a new checkpoint, which keeps a takeover short. */
const BATCHES_A_CHECKPOINT = 30;

/** What a tab that does not lead keeps, so that it can go on exactly where the leader stopped. */
export class Standby {
    private readonly batches: (readonly Measurement[])[] = [];
    /** Commands that the leader has not been heard from since. It may be gone. */
    private unheard: Command[] = [];

    /** `leaderId` is null until a leader has been heard. */
    constructor(
        private readonly checkpoint: Checkpoint,
        readonly leaderId: string | null = null,
    ) {}

    /** Returns whether it is time for a new checkpoint. */
    addBatch(measurements: readonly Measurement[]): boolean {
        this.unheard = [];
        return this.batches.push(measurements) % BATCHES_A_CHECKPOINT === 0;
    }

    addCommand(command: Command): void {
        this.unheard.push(command);
    }

    takeOver(): Engine {
        const engine = Engine.resume(this.checkpoint);
        for (const batch of [...this.batches, this.unheard])
            engine.apply(batch);
        return engine;
    }
}
