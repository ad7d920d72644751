import { CONFIG } from "../../../model/config";
import { parseAddress } from "../../../settings/address";
import {
    collectTargets,
    TOO_MANY_TARGETS,
} from "../../../settings/lists/target-entries";
import type { SettingsStore } from "../../../settings/settings-store";

/** Lists the address as the gateway. Returns the reason if it cannot be. */
export function addRouter(text: string, store: SettingsStore): string | null {
    const address = parseAddress(text);
    if (!address.ok) return `That cannot be used: ${address.reason}.`;
    const { current } = store;
    const listed = current.targets.find(({ id }) => id === address.url);
    const entry = { where: "Router", name: "Router", url: address.url };
    const [router] = listed
        ? [listed]
        : collectTargets([entry], current.targets).targets;
    const others = current.targets.filter((target) => target !== listed);
    if (!router || others.length >= CONFIG.maxTargets)
        return `${TOO_MANY_TARGETS}.`;
    store.edit(current, {
        ...current,
        targets: [...others, { ...router, role: "gateway" }],
    });
    return null;
}
