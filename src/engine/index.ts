// The engine's only door. Measurements go in, and a Status comes out.
import type { Measurement } from "../model/measurement";
import type { Remembered } from "../model/network";
import type { Plan } from "../model/plan";
import type { Status } from "../model/status";
import { applyMeasurement } from "./apply";
import { AppState } from "./state/app-state";
import { statusOf } from "./status-of";

declare const opaque: unique symbol;

/** An engine's state, from which another tab can go on. It can be posted, but not read. */
export interface Checkpoint {
    readonly [opaque]: true;
}

/** It has no clock and does no I/O, so the same measurements always give the same Status. */
export class Engine {
    status: Status;

    private constructor(private readonly state: AppState) {
        this.status = statusOf(state, null);
    }

    static start(
        plan: Plan,
        remembered: Remembered = { networks: [], baselines: [] },
    ): Engine {
        return new Engine(new AppState(plan, remembered));
    }

    static resume(checkpoint: Checkpoint): Engine {
        return new Engine(checkpoint as unknown as AppState);
    }

    get checkpoint(): Checkpoint {
        return this.state as unknown as Checkpoint;
    }

    apply(measurements: readonly Measurement[]): Status {
        for (const measurement of measurements)
            applyMeasurement(this.state, measurement);
        return (this.status = statusOf(this.state, this.status));
    }
}
