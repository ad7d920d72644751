import type { AppState } from "../engine/state/app-state";
import type { LoadTest } from "../model/load-test";
import type { Measurement } from "../measure/messages";
import type { Choices } from "../settings/stored/saved-settings";
import type { Deployment } from "../settings/settings";

/** Tabs of different releases can be open together. Raise this when a shape changes. */
export const PROTOCOL = 2;

/** Every tab applies the same events to its own state, and so stays in step. */
export type SharedEvent =
    | Measurement
    | { type: "pause"; paused: boolean }
    | { type: "settings"; deployed: Deployment; choices: Choices }
    | { type: "load"; test: LoadTest }
    | { type: "storage"; fault: string | null }
    | { type: "cleared" | "normal" | "remarked" };

export interface Snapshot {
    type: "snapshot";
    /** Null for every tab. */
    forTabId: string | null;
    state: AppState;
    deployed: Deployment;
    choices: Choices;
}

export type TabMessage =
    | SharedEvent
    /** `deployed` is the config.json that a new tab has just read, if it could. */
    | { type: "hello"; tabId: string; deployed: Deployment | null }
    | Snapshot;
