// The user's settings are kept as differences from config.json, so that what
// the deployer changes later still arrives.
import { CONFIG } from "../model/config";
import type { Plan } from "../model/plan";
import type { Target } from "../model/target";
import { claimName } from "./lists/target-entries";
import { planOf, type Settings } from "./settings";

const EDITABLE = ["name", "role", "method", "pinned"] as const;
type Edit = Partial<Pick<Target, (typeof EDITABLE)[number]>>;

export interface UserChanges extends Partial<Omit<Settings, "targets">> {
    readonly added: readonly Target[];
    readonly removed: readonly string[];
    /** By target id. */
    readonly edited: Readonly<Record<string, Edit>>;
}

export const NO_CHANGES: UserChanges = { added: [], removed: [], edited: {} };

/** May hold more than the limit, when the deployer has added targets since. */
export function applyChanges(
    deployed: Settings,
    changes: UserChanges,
): Settings {
    const replaced = new Set([
        ...changes.removed,
        ...changes.added.map(({ id }) => id),
    ]);
    const names = new Set<string>();
    const targets = [
        ...deployed.targets.filter(({ id }) => !replaced.has(id)),
        ...changes.added,
    ]
        .map((target) => ({ ...target, ...changes.edited[target.id] }))
        .map((target) => ({ ...target, name: claimName(target.name, names) }));
    return {
        intervalMs: changes.intervalMs ?? deployed.intervalMs,
        timeoutMs: changes.timeoutMs ?? deployed.timeoutMs,
        detectGateway: changes.detectGateway ?? deployed.detectGateway,
        targets,
    };
}

export function planWithChanges(
    deployed: Settings,
    changes: UserChanges,
): Plan {
    const settings = applyChanges(deployed, changes);
    // The user's own targets come last, and are the last to go.
    const targets = settings.targets.slice(-CONFIG.maxTargets);
    return planOf(
        { ...settings, targets },
        (id) => !!changes.edited[id]?.pinned,
    );
}

export function withPin(
    changes: UserChanges,
    id: string,
    pinned: boolean,
): UserChanges {
    return {
        ...changes,
        edited: { ...changes.edited, [id]: { ...changes.edited[id], pinned } },
    };
}

/** The changes that turn `deployed` into `wanted`. */
export function changesBetween(
    deployed: Settings,
    wanted: Settings,
    previous: UserChanges,
): UserChanges {
    const deployedById = new Map(
        deployed.targets.map((target) => [target.id, target]),
    );
    const wantedIds = new Set(wanted.targets.map(({ id }) => id));
    const ownIds = new Set(previous.added.map(({ id }) => id));
    // Changes to targets that config.json lacks for now are kept for their return.
    const absent = (id: string): boolean =>
        !deployedById.has(id) && !wantedIds.has(id);
    const edited = Object.fromEntries(
        Object.entries(previous.edited).filter(
            ([id]) => absent(id) && !ownIds.has(id),
        ),
    );
    const added: Target[] = [];
    for (const target of wanted.targets) {
        const original = deployedById.get(target.id);
        if (!original || ownIds.has(target.id)) {
            added.push(target);
            continue;
        }
        const edit = differences(original, target, EDITABLE);
        if (Object.keys(edit).length > 0) edited[target.id] = edit;
    }
    const dropped = [...deployedById.keys()].filter((id) => !wantedIds.has(id));
    return {
        ...differences(deployed, wanted, [
            "intervalMs",
            "timeoutMs",
            "detectGateway",
        ]),
        added,
        removed: [...previous.removed.filter(absent), ...dropped],
        edited,
    };
}

function differences<T, K extends keyof T>(
    before: T,
    after: T,
    keys: readonly K[],
): Partial<Pick<T, K>> {
    const changed: Partial<Pick<T, K>> = {};
    for (const key of keys)
        if (before[key] !== after[key]) changed[key] = after[key];
    return changed;
}
