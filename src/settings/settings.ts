import type { Plan } from "../engine/state/app-state";
import { CONFIG, type Timing } from "../model/config";
import { DETECTED_GATEWAY, type Target } from "../model/target";
import { DEFAULT_TARGETS } from "./default-targets";
import type { Endpoints } from "./config/endpoints";
import { claimName } from "./lists/target-entries";
import type { OutputSettings } from "./config/outputs";

/** What to watch and how. A user can change it, and a link can carry it. */
export interface Settings {
    readonly intervalMs: number;
    /** As it was asked for. The plan caps it at half the interval. */
    readonly timeoutMs: number;
    readonly detectGateway: boolean;
    readonly targets: readonly Target[];
}

/** All that config.json can say. */
export interface Deployment extends Settings {
    readonly endpoints: Endpoints;
    readonly outputs?: OutputSettings;
}

export const DEFAULT_SETTINGS: Deployment = {
    endpoints: {},
    intervalMs: CONFIG.intervalMs,
    timeoutMs: CONFIG.timeoutMs,
    detectGateway: true,
    targets: DEFAULT_TARGETS,
};

const RANGES = {
    intervalMs: [CONFIG.minIntervalMs, CONFIG.maxIntervalMs],
    timeoutMs: [CONFIG.minTimeoutMs, CONFIG.maxTimeoutMs],
} as const;

/** What is wrong with a value for this key, or null if nothing is. */
export function timingFault(
    key: keyof typeof RANGES,
    value: unknown,
): string | null {
    const [min, max] = RANGES[key];
    const valid =
        typeof value === "number" &&
        Number.isInteger(value) &&
        value >= min &&
        value <= max;
    return valid ? null : `must be a whole number from ${min} to ${max}`;
}

export function cappedTimeoutMs({ intervalMs, timeoutMs }: Timing): number {
    return Math.min(timeoutMs, Math.floor(intervalMs / 2));
}

export function planOf(settings: Settings, gatewayPinned = false): Plan {
    const targets = [...settings.targets];
    if (
        settings.detectGateway &&
        !targets.some(({ role }) => role === "gateway")
    ) {
        const name = claimName(
            DETECTED_GATEWAY.name,
            new Set(targets.map((target) => target.name)),
        );
        targets.push({ ...DETECTED_GATEWAY, name, pinned: gatewayPinned });
    }
    return {
        intervalMs: settings.intervalMs,
        timeoutMs: cappedTimeoutMs(settings),
        targets,
    };
}
